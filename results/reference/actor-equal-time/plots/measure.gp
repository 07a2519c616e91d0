# One measure, `quantity`, against the budget, from summary.csv. A line joins each estimator's
# medians, and a band spans the least to the most over the repetitions.
reset
load 'plots/style.gp'
rows = "'plots/summary.csv' every ::SummaryRow[i]::SummaryRow[i] + budgets - 1"
cell(suffix) = strcol(quantity . suffix) eq '' ? NaN : column(quantity . suffix)

# A logarithmic axis cannot show 0, so that, and what is 0 but for rounding, goes to its foot.
low = 1e300; high = 0; zeros = 0; gaps = 0
zero = quantity eq 'euclidean' ? 1e-12 : quantity eq 'mean_error' || quantity eq 'max_error' ? 1e-6 : 0
note(x) = (low = x > zero && x < low ? x : low, high = x > zero && x > high ? x : high, zeros = zeros || x <= zero, 0)
gather(x) = (gaps = gaps || x != x, note(x) + note(cell('_min')) + note(cell('_max')))
do for [i = 1:estimators] { eval 'stats ' . rows . " using (gather(cell(''))) nooutput" }
foot = high > 0 && zeros ? low / (1.2 * (high / low)**0.12) : 0
foot_label = '0'
load 'plots/axis.gp'
at(suffix) = cell(suffix) <= zero ? foot : cell(suffix)

set logscale x
set xrange [Budget[1] / 1.15:Budget[budgets] * 1.15]
set xtics ()
labelled = 0
do for [k = 1:budgets] {
    roomy = Budget[k] >= labelled * (1.0 * Budget[budgets] / Budget[1])**0.08
    set xtics add (roomy ? sprintf('%.10g', Budget[k]) : '' Budget[k])
    labelled = roomy ? Budget[k] : labelled
}
set xlabel unit eq 'baseline-pivots' ? 'Budget: the time of so many brandes pivots' : 'Budget in ' . unit
set ylabel axis noenhanced
spread = repetitions > 1 ? sprintf('Median and range of %d repetitions', repetitions) : 'One repetition'
set title heading . "\n" . spread . (gaps ? '; no point where one gave no value' : '') noenhanced

band = rows . " using 'budget':(at('_min')):(at('_max'))"
drawing = 'plot for [i = 1:estimators] ' . band . \
    ' with filledcurves fillstyle transparent solid 0.15 noborder linecolor rgb colour(i) notitle,' . \
    ' for [i = 1:estimators] ' . rows . " using 'budget':(at('')):(at('_min')):(at('_max'))" . \
    ' with yerrorbars pointtype -1 linewidth 0.7 linecolor rgb colour(i) notitle,' . \
    ' for [i = 1:estimators] ' . rows . " using 'budget':(at(''))" . \
    ' with linespoints linewidth 2 dashtype dash(i) pointtype shape(i) pointsize 0.7' . \
    ' linecolor rgb colour(i) title legend(i)'
set errorbars small
set datafile missing NaN
file = prefix . '-' . quantity; width = 6.4
load 'plots/save.gp'
