#include "algorithms/tspg/steps/enumerate.h"

/* A vertex of the current path, set aside while the search is deeper. */
typedef struct frame {
    const tg_tspg_hop *hop; /* the one being followed */
    uint32_t vertex, arrival;
    uint64_t paths_before; /* the count when that hop was taken */
} frame;

/* A link is confirmed once, on the way back, so a path costs O(1) whatever its length. */
static uint64_t walk_paths(tg_tspg_subgraph *sub, frame *stack, bool *on_path, uint64_t *steps) {
    const uint32_t *first = sub->hops[TG_FORWARD].first;
    const tg_tspg_hop *hops = sub->hops[TG_FORWARD].hop;
    uint32_t vertex = TG_FORWARD, arrival = 0;
    const tg_tspg_hop *hop = hops + first[vertex];
    uint64_t paths = 0, tried = 0;
    size_t depth = 0;
    on_path[vertex] = true;
    for (;; tried++) {
        if (hop == hops + first[vertex + 1] || hop->time <= arrival) {
            if (depth == 0)
                break;
            on_path[vertex] = false;
            frame back = stack[--depth];
            if (paths > back.paths_before)
                sub->verdicts[back.hop->link] = TG_TSPG_CONFIRMED;
            vertex = back.vertex;
            arrival = back.arrival;
            hop = back.hop + 1;
        } else if (hop->to == TG_BACKWARD) {
            paths++;
            sub->verdicts[hop++->link] = TG_TSPG_CONFIRMED;
        } else if (on_path[hop->to]) {
            hop++;
        } else {
            stack[depth++] = (frame){hop, vertex, arrival, paths};
            vertex = hop->to;
            arrival = hop->time;
            on_path[vertex] = true;
            hop = hops + first[vertex];
        }
    }
    *steps = tried;
    return paths;
}

tg_status tg_tspg_enumerate(const tg_run *run, tg_tspg_workspace *space, tg_tspg_subgraph *sub,
                            uint64_t *paths) {
    TG_TRY(tg_tspg_index_hops(space, sub, TG_FORWARD));
    frame *stack = tg_tspg_take(space, sub->vertex_count, sizeof *stack);
    bool *on_path = tg_tspg_take_zeroed(space, sub->vertex_count, sizeof *on_path);
    if (!stack || !on_path)
        return TG_OVER_LIMIT;
    for (uint32_t i = 0; i < sub->link_count; i++)
        sub->verdicts[i] = TG_TSPG_REJECTED;
    uint64_t steps;
    *paths = walk_paths(sub, stack, on_path, &steps);
    tg_count(run, "paths", *paths);
    tg_count(run, "enumeration_steps", steps);
    return TG_OK;
}

const tg_option tg_tspg_baseline_options[] = {
    {"reduce-only", NULL, "stop after the reduction, and print the upper-bound graph"},
    {0},
};

tg_status tg_tspg_prepare_baseline(const tg_run *run, tg_plan *plan) {
    bool *reduce_only = plan->index;
    *reduce_only = tg_flag(run->args, "reduce-only");
    if (*reduce_only)
        plan->kind = TG_PARTIAL;
    return TG_OK;
}

tg_status tg_tspg_solve_baseline(const tg_job *job, tg_tspg_reduction reduction) {
    const bool *reduce_only = job->index;
    tg_tspg_answer *answer = job->answers;
    tg_tspg_subgraph sub;
    tg_phase(job->run, "reduction");
    TG_TRY(tg_tspg_reduce(job->scratch, job->run->graph, job->queries, reduction, &sub));
    tg_count(job->run, "reduced_edges", sub.link_count);
    if (!*reduce_only) {
        tg_phase(job->run, "enumeration");
        TG_TRY(tg_tspg_enumerate(job->run, job->scratch, &sub, &answer->paths));
    }
    TG_TRY(tg_tspg_collect(&sub, answer));
    tg_tspg_account(job->run, job->scratch, answer);
    return TG_OK;
}
