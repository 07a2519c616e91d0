# Box plots of one `quantity` by level, from levels.csv, at the largest budget in the first
# repetition. Boxes span the 25 to 75% quantiles, whiskers 10 to 90% and 1 to 99%; dots mark 0.1 and
# 99.9%, a bar the median and a cross the mean.
reset
load 'plots/style.gp'
rows = "'plots/levels.csv' every ::LevelRow[i]::LevelRow[i] + 3 * (Levels[i] ? Levels[i] : 1) - 1"
raw(name) = Levels[i] == 0 || strcol('quantity') ne quantity || strcol(name) eq '' ? NaN : column(name)

levels = 0; low = 1e300; high = 0; zeros = 0
note(x) = (low = x > 0 && x < low ? x : low, high = x > high ? x : high, zeros = zeros || x == 0, 0)
do for [i = 1:estimators] {
    levels = Levels[i] > levels ? Levels[i] : levels
    if (Levels[i] > 0) {
        eval 'stats ' . rows . " using (note(raw('q0.1')) + note(raw('q1')) + note(raw('q10'))" . \
            " + note(raw('q25')) + note(raw('q50')) + note(raw('mean')) + note(raw('q99.9'))) nooutput"
    }
}
if (levels == 0) { exit }

# As in the thesis, a ratio of 0 is drawn at the foot of the axis.
foot = high > 0 && zeros ? 10.0**floor(log10(low < 1e-3 ? 1e-3 : low / 1.5)) : 0
foot_label = sprintf('≤%g', foot)
low = low < foot ? foot : low
load 'plots/axis.gp'
at(name) = raw(name) < foot ? foot : raw(name)

slot = 0.8 / estimators
x(i) = column('level') + (i - (estimators + 1) / 2.0) * slot
set boxwidth 0.8 * slot absolute
set xrange [-0.55:levels - 0.45]
set xtics 0, 1
set xlabel sprintf('Level of importance (%d: the top 128 nodes; each lower one is twice as large)', levels - 1)
set ylabel axis noenhanced
set title heading . sprintf(', budget %.10g ', Budget[budgets]) . unit_words . "\n" . \
    'Quantiles 0.1, 1, 10, 25, 50, 75, 90, 99, 99.9% and mean (×) in the first repetition' noenhanced

each = ' for [i = 1:estimators] ' . rows . ' using (x(i)):'
ink = ' linecolor rgb colour(i)'
stroke(from, to) = each . "(at('" . from . "')):(0):(at('" . to . "') - at('" . from . "')) with vectors nohead"
bar = " for [i = 1:estimators] " . rows . " using (x(i) - 0.4 * slot):(at('q50')):(0.8 * slot):(0) with vectors nohead"
drawing = 'plot' . stroke('q1', 'q99') . ' linewidth 0.7' . ink . ' notitle,' . \
    stroke('q10', 'q90') . ' linewidth 2.2' . ink . ' notitle,' . \
    each . "(at('q25')):(at('q25')):(at('q75')):(at('q75')) with candlesticks" . \
    ink . ' fillcolor rgb colour(i) fillstyle solid 0.45 title legend(i),' . \
    bar . ' linewidth 1.6' . ink . ' notitle,' . \
    each . "(at('q0.1')) with points pointtype 7 pointsize 0.25" . ink . ' notitle,' . \
    each . "(at('q99.9')) with points pointtype 7 pointsize 0.25" . ink . ' notitle,' . \
    each . "(at('mean')) with points pointtype 2 pointsize 0.4 linecolor rgb 'black' notitle"
file = prefix . '-levels-' . quantity; width = 8
load 'plots/save.gp'
