# Speed against threads, a panel for each task, from scaling.csv and graphs.txt in the current folder.
# Its rows go by graph, then task, then threads.
set datafile separator comma
set datafile columnheaders
stats 'scaling.csv' using 'threads':'speedup' nooutput
most = STATS_max_x
top = STATS_max_y > most ? STATS_max_y : most
rows = STATS_records
stats 'scaling.csv' using (column('threads') == 1) nooutput
graphs = int(STATS_sum) / 2
counts = rows / graphs / 2
array Name[graphs]
set datafile separator tab
unset datafile columnheaders
stats 'graphs.txt' using (Name[int($0) + 1] = strcol(1), 0) nooutput
set datafile separator comma
set datafile columnheaders

Colours = '#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #882255 #999933'
colour(g) = word(Colours, (g - 1) % words(Colours) + 1)
first(g, task) = (2 * (g - 1) + task - 1) * counts

set terminal svg size 820, 460 dynamic font 'Helvetica,13' background 'white' noenhanced
set output 'scaling.svg'
set border 3
set tics nomirror out
set grid ytics linetype 1 linecolor rgb '#e3e3e3'
set xrange [0.95:1.05 * most]
set yrange [0:1.1 * top]
set xlabel 'Threads'
set ylabel 'Times as fast as one thread'
set key bottom right font ',11' samplen 3
set multiplot layout 1, 2
do for [task = 1:2] {
    set title task == 1 ? 'Exact scores' : 'linear'
    plot x linecolor rgb '#999999' linewidth 2 title 'Ideal', \
         keyentry with linespoints dashtype 2 pointtype 6 linecolor rgb 'black' \
             title 'Control: separate processes', \
         for [g = 1:graphs] 'scaling.csv' every ::first(g, task)::first(g, task) + counts - 1 \
             using 'threads':'control' with linespoints dashtype 2 pointtype 6 \
             linecolor rgb colour(g) notitle, \
         for [g = 1:graphs] 'scaling.csv' every ::first(g, task)::first(g, task) + counts - 1 \
             using 'threads':'speedup':xticlabels(3) with linespoints linewidth 2 pointtype 7 \
             pointsize 0.7 linecolor rgb colour(g) title Name[g]
}
unset multiplot
