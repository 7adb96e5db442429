/* EPtgTSG: enumerates every temporal simple path among the edges of rising walks.
 * Tang et al., "Efficient Temporal Simple Path Graph Generation", ICDE 2025, section III-A.
 * Exponential time; memory linear in the window. */
#include "algorithms/tspg/steps/enumerate.h"

static tg_status solve(const tg_job *job) {
    return tg_tspg_solve_baseline(job, TG_TSPG_RISING_BY_HEAP);
}

TG_METHOD(tg_tspg_eptg) = {
    .name = "eptg",
    .summary = "The temporal simple path graph, by enumeration on rising walks (EPtgTSG).",
    .solve = solve,
    TG_TSPG_BASELINE,
};
