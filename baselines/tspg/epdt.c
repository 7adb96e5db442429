/* EPdtTSG: enumerates every temporal simple path among the edges within the bounds.
 * Tang et al., "Efficient Temporal Simple Path Graph Generation", ICDE 2025, section III-A.
 * Exponential time; memory linear in the window. */
#include "algorithms/tspg/steps/enumerate.h"

static tg_status solve(const tg_job *job) {
    return tg_tspg_solve_baseline(job, TG_TSPG_WINDOW);
}

TG_METHOD(tg_tspg_epdt) = {
    .name = "epdt",
    .summary = "The temporal simple path graph, by enumeration on the window (EPdtTSG).",
    .solve = solve,
    TG_TSPG_BASELINE,
};
