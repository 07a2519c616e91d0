# What all figures share. A run's figures.gp sets the variables; names are text, never markup.
set encoding utf8
set datafile separator comma
set datafile columnheaders

# Okabe and Ito's colours, then Tol's, which all stay apart for colour-blind readers. Each comes
# with its own point shape, so that a print in grey can be read too.
Colours = '#D55E00 #0072B2 #CC79A7 #009E73 #E69F00 #56B4E9 #000000 #882255 #999933 #332288 #777777'
Points = '7 5 11 9 13 15 6 4 8 10 12'
pick(list, i) = word(list, (Style[i] - 1) % words(list) + 1)
colour(i) = pick(Colours, i)
shape(i) = int(pick(Points, i))
dash(i) = (Style[i] - 1) / words(Colours) + 1
legend(i) = Name[i] . ' (' . Kernel[i] . ')'

plural(count, noun) = sprintf('%d %s%s', count, noun, count == 1 ? '' : 's')
heading = dataset . ': ' . centrality . ' centrality, ' . plural(threads, 'thread')
unit_words = unit eq 'baseline-pivots' ? 'baseline pivots' : unit
longest = 0
do for [i = 1:estimators] { longest = strlen(legend(i)) > longest ? strlen(legend(i)) : longest }
key_columns = longest > 32 ? 1 : longest > 18 ? 2 : 3
key_rows = (estimators + key_columns - 1) / key_columns

set border 3 linewidth 0.8
set tics nomirror out scale 0.6, 0.3
set grid ytics linetype 1 linecolor rgb '#e3e3e3' linewidth 0.6
set key noenhanced at screen 0.5, 0.015 bottom center vertical maxrows key_rows Left reverse samplen 2 width -4
set xtics offset 0, 0.2
