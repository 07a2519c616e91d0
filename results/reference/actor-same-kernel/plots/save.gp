# Runs the plot command `drawing` into `file`.svg and `file`.pdf, `width` inches wide.
key_height = 0.23 * key_rows + 0.1
height = 4.2 + key_height
set bmargin at screen (key_height + 0.62) / height
set terminal svg size 100 * width, 100 * height dynamic font 'Helvetica,13' background 'white'
set output file . '.svg'
eval drawing
set terminal pdfcairo size width, height font 'Helvetica,12' fontscale 0.58 background 'white'
set output file . '.pdf'
eval drawing
unset output
