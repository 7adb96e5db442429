# A temporal graph: each edge is an arrow from its source's line, at its time, to its target's.
plot $DATA using 1:2 with points pointtype 7 pointsize 0.6 linecolor rgb color(0), \
     $DATA using 1:2:(0.8):($4 - $2) \
        with vectors head filled size screen 0.011, 18 fixed linecolor rgb color(0) linewidth 1.3
