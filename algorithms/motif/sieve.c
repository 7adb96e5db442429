/* The earliest match by constrained multilinear sieving over GF(2^64), as in Thejaswi, Gionis and
 * Lauri, "Finding path motifs in large temporal graphs using algebraic fingerprints" (Big Data
 * 2020): preprocess, binary-search the time with a decision oracle, and extract a path.
 * O(2^k k (nt + m) log t) time and O(nt) memory, before extraction. */
#include "algorithms/motif/sieve/steps.h"
#include "algorithms/motif/trace.h"

#include <stdlib.h>

static const tg_option options[] = {
    {"decide", NULL, "only decide whether there is a match"},
    {"extract", "localise|self-reduce", "how to find the path (default localise)"},
    {"preprocess", "none|colours|static|both",
     "drop vertices of other colours, or on no match when time is ignored (default both)"},
    {"layout", "genf-1|genf-2", "a table for each position, or two in all (default genf-2)"},
    {"no-dp", NULL, "sieve for ordered distinct colours too, instead of the polynomial DP"},
    {0},
};

enum {
    BY_COLOURS = 1,
    BY_STATIC_SIEVE = 2
};

#define ABOUT_A_SECOND 1000000000 /* in multiplications */

typedef struct search {
    const tg_pattern *pattern;
    tg_table_layout layout;
    tg_workspace *workspace;
    bool *keep;       /* per vertex */
    tg_time deadline; /* by which a match is known to finish, once there is one */
    tg_vertex last;   /* where that match ends */
} search;

/* Asks about the kept vertices and the edges that finish by `deadline`. */
static tg_status ask(search *self, tg_time deadline, bool *found) {
    tg_subgraph subgraph;
    tg_vertex last = TG_NO_VERTEX;
    tg_status status = tg_motif_cut_subgraph(self->pattern, self->keep, deadline, &subgraph);
    if (status == TG_OK)
        status =
            tg_motif_ask_oracle(self->pattern, &subgraph, self->layout, self->workspace, &last);
    tg_motif_free_subgraph(&subgraph);
    *found = last != TG_NO_VERTEX;
    if (*found) {
        self->deadline = deadline;
        self->last = last;
    }
    return status;
}

/* The static sieve may shrink the tables to fit, but nobody should wait long to hear that it has
 * not. So before a long one, the tables must fit with only the other colours dropped. */
static tg_status refuse_early(const search *self, const tg_subgraph *subgraph) {
    const tg_pattern *pattern = self->pattern;
    if (((uint64_t)subgraph->link_count << pattern->size) * pattern->size < ABOUT_A_SECOND)
        return TG_OK;
    uint64_t vertices = 0, timestamps = 0;
    for (uint32_t i = 0; i < subgraph->vertex_count; i++)
        vertices += tg_may_match(pattern, subgraph->vertex[i]);
    tg_time previous = INT64_MIN;
    for (const tg_link *link = subgraph->link; link < subgraph->link + subgraph->link_count; link++)
        if (tg_may_match(pattern, subgraph->vertex[link->from]) &&
            tg_may_match(pattern, subgraph->vertex[link->to])) {
            timestamps += pattern->graph->time[link->edge] != previous;
            previous = pattern->graph->time[link->edge];
        }
    double cells = (double)vertices * (double)timestamps * tg_table_count(pattern, self->layout);
    return tg_check_sieve_memory(cells * TG_FIELD_NARROW * sizeof(uint64_t));
}

static tg_status preprocess(search *self) {
    const tg_pattern *pattern = self->pattern;
    int steps = tg_arg_choice(pattern->run->args, "preprocess", BY_COLOURS | BY_STATIC_SIEVE);
    tg_phase(pattern->run, "preprocess");
    for (tg_vertex vertex = 0; vertex < pattern->graph->vertex_count; vertex++)
        self->keep[vertex] = !(steps & BY_COLOURS) || tg_may_match(pattern, vertex);
    if (!(steps & BY_STATIC_SIEVE))
        return TG_OK;
    tg_subgraph subgraph;
    tg_status status = tg_motif_cut_subgraph(pattern, self->keep, TG_TIME_LIMIT, &subgraph);
    if (status == TG_OK)
        status = refuse_early(self, &subgraph);
    if (status == TG_OK)
        status = tg_motif_filter_statically(pattern, &subgraph, self->workspace, self->keep);
    tg_motif_free_subgraph(&subgraph);
    return status;
}

static int compare_times(const void *a, const void *b) {
    tg_time first = *(const tg_time *)a, second = *(const tg_time *)b;
    return (first > second) - (first < second);
}

/* The distinct times at which kept edges finish, rising. */
static tg_status list_finishes(const search *self, tg_time **times, size_t *count) {
    const tg_pattern *pattern = self->pattern;
    tg_subgraph subgraph;
    tg_status status = tg_motif_cut_subgraph(pattern, self->keep, TG_TIME_LIMIT, &subgraph);
    tg_time *list = *times = status == TG_OK ? tg_alloc(subgraph.link_count, sizeof *list) : NULL;
    *count = 0;
    if (list) {
        for (uint32_t i = 0; i < subgraph.link_count; i++)
            list[i] = tg_motif_finish(pattern->graph, pattern->setting, subgraph.link[i].edge);
        if (pattern->setting->transit)
            qsort(list, subgraph.link_count, sizeof *list, compare_times);
        for (uint32_t i = 0; i < subgraph.link_count; i++)
            if (!*count || list[i] != list[*count - 1])
                list[(*count)++] = list[i];
    }
    tg_motif_free_subgraph(&subgraph);
    return list ? TG_OK : TG_OVER_LIMIT;
}

/* Section 6.8. A match is known to exist. */
static tg_status find_optimum(search *self) {
    tg_time *times;
    size_t count;
    TG_TRY(list_finishes(self, &times, &count));
    tg_status status = TG_OK;
    for (size_t low = 0, high = count - 1; low < high && status == TG_OK;) {
        size_t middle = low + (high - low) / 2;
        bool found;
        status = ask(self, times[middle], &found);
        if (found)
            high = middle;
        else
            low = middle + 1;
    }
    free(times);
    return status;
}

/* Section 6.9. Drops the vertices of a range if a match remains, and else tries each half of it.
 * `needed` says that the range is known to hold part of every match. At most 32 calls deep. */
static tg_status reduce(search *self, const tg_vertex *range, size_t count, bool needed,
                        bool *dropped) {
    *dropped = false;
    if (!needed) {
        for (size_t i = 0; i < count; i++)
            self->keep[range[i]] = false;
        TG_TRY(ask(self, self->deadline, dropped));
        for (size_t i = 0; i < count; i++)
            self->keep[range[i]] = !*dropped;
    }
    if (*dropped || count == 1)
        return TG_OK;
    bool first_dropped, second_dropped;
    TG_TRY(reduce(self, range, count / 2, false, &first_dropped));
    return reduce(self, range + count / 2, count - count / 2, first_dropped, &second_dropped);
}

static tg_status self_reduce(search *self) {
    tg_subgraph subgraph;
    bool dropped;
    tg_status status = tg_motif_cut_subgraph(self->pattern, self->keep, self->deadline, &subgraph);
    if (status == TG_OK)
        status = reduce(self, subgraph.vertex, subgraph.vertex_count, true, &dropped);
    tg_motif_free_subgraph(&subgraph);
    return status;
}

static tg_status extract(search *self, tg_motif_answer *answer) {
    const tg_pattern *pattern = self->pattern;
    if (tg_arg_choice(pattern->run->args, "extract", 0) == 1)
        TG_TRY(self_reduce(self));
    _Atomic tg_time deadline = self->deadline;
    tg_tracer tracer = {.pattern = pattern,
                        .keep = self->keep,
                        .tried = tg_alloc_zeroed(pattern->graph->vertex_count, sizeof(uint32_t)),
                        .deadline = &deadline,
                        .any = true};
    if (!tracer.tried)
        return TG_OVER_LIMIT;
    tg_motif_trace_back(&tracer, self->last);
    free(tracer.tried);
    tg_count(pattern->run, "search_steps", tracer.steps);
    *answer = tracer.best;
    return answer->length ? TG_OK : tg_fail(TG_WRONG, "the sieve's match could not be traced");
}

static tg_status sieve(search *self, tg_motif_answer *answer) {
    const tg_run *run = self->pattern->run;
    bool found;
    TG_TRY(preprocess(self));
    tg_phase(run, "decide");
    TG_TRY(ask(self, TG_TIME_LIMIT, &found));
    answer->found = found ? TG_MOTIF_YES : TG_MOTIF_NO;
    if (!found || tg_flag(run->args, "decide"))
        return TG_OK;
    tg_phase(run, "optimise");
    TG_TRY(find_optimum(self));
    tg_phase(run, "extract");
    return extract(self, answer);
}

static tg_status solve_pattern(const tg_job *job, const tg_pattern *pattern,
                               tg_motif_answer *answer) {
    const tg_args *args = job->run->args;
    tg_status status;
    if (pattern->ordered && tg_pattern_is_colourful(pattern) && !tg_flag(args, "no-dp")) {
        tg_phase(job->run, "dp");
        status = tg_motif_solve_ordered(pattern, answer);
        if (tg_flag(args, "decide"))
            answer->length = 0;
        return status;
    }
    search self = {.pattern = pattern,
                   .layout = (tg_table_layout)tg_arg_choice(args, "layout", TG_GENF_2),
                   .workspace = job->scratch,
                   .keep = tg_alloc(pattern->graph->vertex_count, sizeof(bool))};
    status = self.keep ? sieve(&self, answer) : TG_OVER_LIMIT;
    free(self.keep);
    return status;
}

static tg_status solve(const tg_job *job) {
    tg_workspace *workspace = job->scratch;
    *workspace = (tg_workspace){0};
    tg_status status = tg_motif_solve_patterns(job, solve_pattern);
    tg_observe(job->run, "false_no_bound", workspace->miss_bound);
    free(workspace->memory);
    return status;
}

static tg_status prepare(const tg_run *run, tg_plan *plan) {
    if (tg_flag(run->args, "decide"))
        plan->kind = TG_PARTIAL;
    return TG_OK;
}

TG_METHOD(tg_motif_sieve) = {
    .problem = &tg_motif_problem,
    .name = "sieve",
    .summary = "Finds the earliest path that fits a motif by the paper's algebraic sieve.",
    .options = options,
    .schedule = TG_WITHIN_QUERY,
    .rate_counter = "multiplications",
    .scratch_size = sizeof(tg_workspace),
    .prepare = prepare,
    .solve = solve,
};
