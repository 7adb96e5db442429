# Grouped bars with their intervals, and histograms. A run stopped at a limit is a full, pale bar.
plot for [i = 1:count] $DATA index i - 1 \
        using (beside($1, i)):2:(beside($1, i) - 0.45 * bar):(beside($1, i) + 0.45 * bar):(y_min):2 \
        with boxxyerror linecolor rgb color(STYLE[i]) fillstyle solid (QUOTED[i] ? 0.15 : 1) border, \
     for [i = 1:count] $DATA index i - 1 \
        using (beside($1, i)):(at_limit(strcol(7)) ? y_max : NaN): \
              (beside($1, i) - 0.45 * bar):(beside($1, i) + 0.45 * bar):(y_min):(y_max) \
        with boxxyerror linecolor rgb color(STYLE[i]) fillstyle solid 0.35 noborder, \
     for [i = 1:count] $DATA index i - 1 using (beside($1, i)):3:(0):($4 - $3) \
        with vectors nohead linecolor rgb ink, \
     for [i = 1:count] $DATA index i - 1 \
        using (beside($1, i)):(height_at(0.97)):(at_limit(strcol(7)) ? strcol(7) : "") \
        with labels right rotate by 90 font small textcolor rgb ink noenhanced, \
     for [i = 1:count] $DATA index i - 1 \
        using (beside($1, i)):(height_at(0.03)):(at_limit(strcol(7)) ? "" : strcol(7)) \
        with labels left rotate by 90 font small textcolor rgb "#777777" noenhanced
