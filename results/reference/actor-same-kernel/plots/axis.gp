# Sets up the y axis for positive values from `low` to `high`: logarithmic, with labelled tics
# however narrow or wide the range is. With no positive value (`high` is 0) it is linear. A
# positive `foot` extends it down to there, with the tic `foot_label`.
unset logscale y
unset mytics
if (high <= 0) {
    set yrange [-0.05:1]
    set ytics ('0' 0, '1' 1)
} else {
    margin = high > low * 1.000001 ? (high / low)**0.05 : 1.1
    low = low / margin
    high = high * margin
    decades = log10(high / low)
    set logscale y
    set yrange [(foot > 0 ? foot / margin : low):high]
    set ytics ()
    plain(x) = x >= 1e-3 && x < 1e5
    mantissa(x) = sprintf('%.6g', x / 10.0**floor(log10(x) + 1e-9))
    power(x) = sprintf('10^{%d}', floor(log10(x) + 1e-9))
    scientific(x) = mantissa(x) eq '1' ? power(x) : mantissa(x) . '×' . power(x)
    tic(x) = plain(low * margin) && plain(high / margin) ? sprintf('%.8g', x) : scientific(x)
    if (decades < 0.7) {
        step = 10.0**floor(log10((high - low) / 3))
        step = step * ((high - low) / step > 16 ? 5 : (high - low) / step > 7 ? 2 : 1)
        do for [k = ceil(low / step):floor(high / step)] { set ytics add (tic(k * step) k * step) }
    } else {
        do for [e = floor(log10(low)):ceil(log10(high))] {
            do for [k = 1:9] {
                value = k * 10.0**e
                labelled = k == 1 ? e % (int(decades / 8) + 1) == 0 : decades < 2.5 && (k == 2 || k == 5)
                if (labelled && value >= low) { set ytics add (tic(value) value) }
                if (!labelled && value >= low && decades < 6) { set ytics add ('' value 1) }
            }
        }
    }
    if (foot > 0) { set ytics add (foot_label foot) }
}
