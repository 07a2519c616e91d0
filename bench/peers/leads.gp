# How many times faster betwixt is than the fastest peer, from leads.tsv in the current folder.
# A lead of 0, for a task that no peer ran, gets no bar.
set datafile separator tab
set terminal svg size 820, 460 dynamic font 'Helvetica,13' background 'white' noenhanced
set output 'peers.svg'
set border 3
set tics nomirror out
set grid ytics linetype 1 linecolor rgb '#e3e3e3'
top = 1
include(x) = top = x > top ? x : top
stats 'leads.tsv' using (include($2), include($3), 0) nooutput
set logscale y
set yrange [0.5:1.3 * top]
set xrange [-0.6:STATS_records - 0.4]
set ytics (0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
set xtics rotate by -35 scale 0
set rmargin 8
set ylabel 'Times as fast as the fastest peer'
set key above
set style data histograms
set style histogram clustered gap 1
set style fill solid noborder
set arrow from graph 0, first 1 to graph 1, first 1 nohead front
plot 'leads.tsv' using 2:xticlabels(1) linecolor rgb '#0072B2' title 'Exact scores', \
     '' using 3 linecolor rgb '#E69F00' title 'One search from a random pivot'
