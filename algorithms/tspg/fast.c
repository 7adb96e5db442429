/* The temporal simple path graph in three stages: two sweeps that meet in the middle keep the edges
 * on rising walks, two passes over those settle nearly all by labels, and a search that branches
 * only on contested vertices settles the rest. The first two are linear in the window; the third
 * is exponential at worst. */
#include "algorithms/tspg/fast/stages.h"
#include "algorithms/tspg/steps/enumerate.h"

static tg_status solve(const tg_job *job) {
    const tg_run *run = job->run;
    tg_tspg_subgraph sub;
    uint64_t work = 0;
    uint32_t open;

    tg_phase(run, "corridor");
    TG_TRY(tg_tspg_find_corridor(job->scratch, run->graph, job->queries, &sub, &work));
    tg_count(run, "sweep_work", work);
    tg_count(run, "corridor_edges", sub.link_count);

    tg_phase(run, "labels");
    const tg_tspg_span *spans = tg_tspg_find_spans(job->scratch, &sub);
    if (!spans)
        return TG_OVER_LIMIT;
    TG_TRY(tg_tspg_settle_by_labels(job->scratch, &sub, spans, &open));

    if (open > 0) {
        tg_phase(run, "search");
        TG_TRY(tg_tspg_settle_by_search(job, &sub, spans));
    }
    TG_TRY(tg_tspg_collect(&sub, job->answers));
    tg_tspg_account(job);
    return TG_OK;
}

TG_METHOD(tg_tspg_fast) = {
    .problem = &tg_tspg_problem,
    .name = "fast",
    .summary = "The temporal simple path graph, by the project's fastest exact method.",
    .scratch_size = sizeof(tg_tspg_workspace),
    .solve = solve,
    .release_scratch = tg_tspg_release_workspace,
};
