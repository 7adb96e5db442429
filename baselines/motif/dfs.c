/* The earliest match by exhaustive search: a temporal DFS of depth k from every vertex, with the
 * vertices shared among threads. Thejaswi, Gionis and Lauri 2020, section 9.1.
 * O(n degree^k) time, O(n) memory a thread. */
#include "algorithms/motif/trace.h"

#include <omp.h>
#include <stdlib.h>

static const tg_option options[] = {
    {"no-pruning", NULL, "as in the paper: list every temporal path, and only then test it"},
    {0},
};

static void search_all(const tg_pattern *pattern, const bool *keep, uint32_t *tried,
                       tg_motif_answer *answer) {
    const tg_run *run = pattern->run;
    tg_vertex count = pattern->graph->vertex_count;
    _Atomic tg_time deadline = TG_TIME_LIMIT;
    bool exhaustive = tg_flag(run->args, "no-pruning");
#pragma omp parallel num_threads(run->threads)
    {
        tg_tracer tracer = {.pattern = pattern,
                            .keep = keep,
                            .tried = tried + (size_t)omp_get_thread_num() * count,
                            .deadline = &deadline,
                            .exhaustive = exhaustive};
#pragma omp for schedule(dynamic, 1 + count / 4096) nowait
        for (tg_vertex last = 0; last < count; last++) {
            tg_motif_trace_back(&tracer, last);
            if (last % 64 == 0)
                tg_progress(run, last, count);
        }
        tg_count(run, "search_steps", tracer.steps);
#pragma omp critical
        if (tracer.best.length)
            tg_motif_offer_path(pattern, tracer.best.edge, answer);
    }
}

static tg_status solve_pattern(const tg_job *job, const tg_pattern *pattern,
                               tg_motif_answer *answer) {
    tg_vertex count = pattern->graph->vertex_count;
    bool *keep = tg_alloc(count, sizeof *keep);
    uint32_t *tried = tg_alloc_zeroed((size_t)job->run->threads * count, sizeof *tried);
    tg_status status = keep && tried ? TG_OK : TG_OVER_LIMIT;
    if (status == TG_OK) {
        for (tg_vertex vertex = 0; vertex < count; vertex++)
            keep[vertex] = tg_may_match(pattern, vertex);
        search_all(pattern, keep, tried, answer);
    }
    free(keep);
    free(tried);
    return status;
}

static tg_status solve(const tg_job *job) {
    return tg_motif_solve_patterns(job, solve_pattern);
}

TG_METHOD(tg_motif_dfs) = {
    .problem = &tg_motif_problem,
    .name = "dfs",
    .summary = "Finds the earliest path that fits a motif by exhaustive temporal DFS.",
    .options = options,
    .schedule = TG_WITHIN_QUERY,
    .solve = solve,
};
