/* Latest departures to one target without turning the graph round, which would cost more. */
#ifndef TG_WALKS_LATEST_H
#define TG_WALKS_LATEST_H

#include "algorithms/walks/fast/form.h"

/* Needs a form without windows or instants. O(n + m) time, O(n) memory. */
tg_status tg_walks_latest_departures(const tg_walks_form *form, tg_vertex target,
                                     tg_walks_answer *answer);

#endif
