# Sweeps and scatter plots, with intervals. Runs stopped at a limit sit along the top, a line each.
marked(i) = height_at(0.97 - 0.055 * MARK_LINE[i])
plot for [i = 1:count] $DATA index i - 1 using 1:(kind eq "lines" ? $2 : NaN) \
        with lines linecolor rgb color(STYLE[i]) linewidth 1.5 dashtype 1 + QUOTED[i], \
     for [i = 1:count] $DATA index i - 1 using 1:3:(0):($4 - $3) \
        with vectors nohead linecolor rgb color(STYLE[i]), \
     for [i = 1:count] $DATA index i - 1 using 1:2 \
        with points linecolor rgb color(STYLE[i]) pointtype symbol(STYLE[i], QUOTED[i]) pointsize 0.7, \
     for [i = 1:count] $DATA index i - 1 using 1:(marked(i)):7 \
        with labels center font small textcolor rgb color(STYLE[i]) noenhanced
