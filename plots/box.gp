# Box plots: the quartiles, the median, and whiskers to the least and the most.
plot for [i = 1:count] $DATA index i - 1 using (beside($1, i)):3:(0):($4 - $3) \
        with vectors nohead linecolor rgb color(STYLE[i]), \
     for [i = 1:count] for [whisker = 3:4] $DATA index i - 1 \
        using (beside($1, i) - 0.2 * bar):whisker:(0.4 * bar):(0) \
        with vectors nohead linecolor rgb color(STYLE[i]), \
     for [i = 1:count] $DATA index i - 1 \
        using (beside($1, i)):2:(beside($1, i) - 0.4 * bar):(beside($1, i) + 0.4 * bar):5:6 \
        with boxxyerror linecolor rgb color(STYLE[i]) fillstyle solid 0.6 border, \
     for [i = 1:count] $DATA index i - 1 using (beside($1, i) - 0.4 * bar):2:(0.8 * bar):(0) \
        with vectors nohead linecolor rgb ink linewidth 1.5, \
     for [i = 1:count] $DATA index i - 1 using (beside($1, i)):(height_at(0.03)):7 \
        with labels left rotate by 90 font small textcolor rgb "#777777" noenhanced
