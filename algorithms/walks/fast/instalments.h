/* Foremost walks where the answers of a scan do not fit in memory together. The scan's log is far
 * smaller than they are, so it is kept, and they are copied out of it a few at a time. */
#ifndef TG_WALKS_INSTALMENTS_H
#define TG_WALKS_INSTALMENTS_H

#include "algorithms/walks/fast/scan.h"

#define TG_WALKS_INSTALMENT_LANES 64 /* in one scan, at most */

/* Starts zeroed. */
typedef struct tg_walks_instalments {
    tg_walks_scan *scans; /* which run at once */
    size_t scan_count;
    size_t first, end;        /* the positions of the queries that they hold */
    size_t lanes;             /* in each but the last */
    tg_walks_optimum *optima; /* the answers of the latest call */
} tg_walks_instalments;

/* Needs a form that is keyless, in order and not windowed, and the calls of a TG_WITHIN_QUERY
 * method. The answers last until the next call. */
tg_status tg_walks_solve_instalment(const tg_job *job, const tg_walks_form *form,
                                    tg_walks_instalments *held);
void tg_walks_free_instalments(tg_walks_instalments *held);

#endif
