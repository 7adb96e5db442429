# One entry of the legend above the panels. Given: wording, style, quoted, kind, and a place in pixels.
unset border; unset tics
set xrange [0:1]; set yrange [0:1]
unset key
x = 1.0 * place_x / width; y = 1 - 1.0 * place_y / height
set label 1 wording at screen x + 30.0 / width, y noenhanced textcolor rgb ink
if (kind eq "lines") {
    set arrow 1 from screen x, y to screen x + 24.0 / width, y nohead \
        linecolor rgb color(style) linewidth 1.5 dashtype 1 + quoted
}
if (kind eq "lines" || kind eq "points") {
    set label 2 "" at screen x + 12.0 / width, y \
        point pointtype symbol(style, quoted) pointsize 0.7 linecolor rgb color(style)
} else {
    set object 1 rectangle from screen x + 10.0 / width, y - 5.0 / height \
        to screen x + 24.0 / width, y + 5.0 / height noclip fillcolor rgb color(style) \
        fillstyle solid (quoted ? 0.15 : 1) border linecolor rgb color(style)
}
plot NaN
unset label; unset arrow; unset object
