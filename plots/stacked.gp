# Stacked bars: each part reaches from its low to its high.
plot for [i = 1:count] $DATA index i - 1 \
        using 1:4:($1 - 0.5 * slot):($1 + 0.5 * slot):($3 > y_min ? $3 : y_min):4 \
        with boxxyerror linecolor rgb color(STYLE[i]) fillstyle solid 1 border rgb "white", \
     $DATA index 0 using 1:(height_at(0.03)):7 \
        with labels left rotate by 90 font small textcolor rgb "#777777" noenhanced
