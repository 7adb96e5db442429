# A panel's frame. Given: its margins, labels, ranges, log_x and log_y.
# The templates that follow read $DATA, one block for each of the `count` series, with the columns
# x, y, low, high, lower quartile, upper quartile and mark; and the arrays STYLE and QUOTED.
unset key; unset label; unset arrow; unset logscale; unset xtics; unset ytics
set lmargin at screen 1.0 * left / width; set rmargin at screen 1.0 * right / width
set tmargin at screen 1 - 1.0 * top / height; set bmargin at screen 1 - 1.0 * bottom / height
set border 3 linecolor rgb ink
set grid ytics noxtics back linetype 1 linecolor rgb "#E3E3E3"
set xrange [x_min:x_max]; set yrange [y_min:y_max]
set xtics autofreq nomirror out scale 0.5, 0.25 norotate center offset 0, tic_lift enhanced format "%g"
set ytics autofreq nomirror out scale 0.5, 0.25 enhanced format "%g"
if (log_x) { set logscale x }
if (log_y) { set logscale y }
if (log_x && (x_max > 1e4 || x_min < 1e-3)) { set format x "10^{%T}" }
if (log_y && (y_max > 1e4 || y_min < 1e-3)) { set format y "10^{%T}" }
# A short logarithmic axis also gets ticks at 2 and 5.
if (log_x && x_max < 50.0 * x_min) {
    set format x (x_max < 1e5 ? "%g" : "%.0s%c")
    do for [decade = floor(log10(x_min)):floor(log10(x_max))] {
        set xtics add (2 * 10.0 ** decade, 5 * 10.0 ** decade)
    }
}
if (log_y && y_max < 200.0 * y_min) {
    set format y (y_max < 1e5 ? "%g" : "%.0s%c")
    do for [decade = floor(log10(y_min)):floor(log10(y_max))] {
        set ytics add (2 * 10.0 ** decade, 5 * 10.0 ** decade)
    }
}
if (!log_x && x_max >= 1e5) { set format x "%.3s%c" }
if (!log_y && y_max >= 1e5) { set format y "%.1s%c" }
set label heading at graph 0.5, 1 center offset 0, 0.2 + heading_lines noenhanced font bold
set label x_label at screen 0.5 * (left + right) / width, 1 - 1.0 * x_label_place / height \
    center noenhanced
set label y_label at screen (left - 58.0) / width, 1 - 0.5 * (top + bottom) / height \
    center rotate by 90 noenhanced

# A point's mark stands for a value that is missing. At a limit, it goes to the top of the panel.
at_limit(mark) = mark eq "INF" || mark eq "OOM"
height_at(part) = log_y ? y_min * (1.0 * y_max / y_min) ** part : y_min + (y_max - y_min) * part
# Series stand side by side within the `slot` that each x has.
bar = 1.0 * slot / count
beside(x, i) = x + (i - (count + 1) / 2.0) * bar
small = ",8"
