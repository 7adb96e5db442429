# Opens a figure. Given: name, width and height in pixels, and perhaps file_type.
set encoding utf8
if (!exists("file_type")) { file_type = "svg" }
if (file_type eq "pdf") {
    set terminal pdfcairo size width / 96.0, height / 96.0 font "sans-serif,11" fontscale 0.5 \
        linewidth 1.1 pointscale 0.85
    bold = "sans-serif:Bold,11"; tic_lift = 0
} else {
    set terminal svg size width, height dynamic font "sans-serif,11" background "white"
    bold = "sans-serif Bold,11"; tic_lift = 0.4
}
set output name . "." . file_type

# Okabe and Ito's colours, which colour-blind readers can tell apart, then some of Paul Tol's.
# Lines and points also differ by symbol.
array COLORS[12] = [0x0072B2, 0xE69F00, 0x009E73, 0xD55E00, 0x56B4E9, 0xCC79A7, \
                    0x555555, 0xB8A800, 0x332288, 0x882255, 0x44AA99, 0xAAAAAA]
array SYMBOLS[5] = [7, 5, 9, 13, 11]
color(style) = COLORS[style % 12 + 1]
symbol(style, quoted) = SYMBOLS[style % 5 + 1] - quoted
ink = 0x333333

set key noenhanced Left reverse samplen 1.6
set multiplot
