/* The walks problem's options and queries. */
#include "algorithms/walks/problem/task.h"
#include "core/load.h"
#include "core/records.h"

#include <stdlib.h>

static const tg_option options[] = {
    {"source", "V", "the vertex that the walks leave"},
    {"all-sources", NULL, "make every vertex a query, in order of first appearance"},
    {"target", "V", "print an optimal walk to this vertex"},
    {"criterion",
     "foremost|reverse-foremost|fastest|shortest|cheapest|min-hop|min-wait|most-likely|"
     "latest-departure",
     "what to optimise (default foremost); latest-departure's queries are targets"},
    {"weights", "A,B,C,D,E,F,G", "minimise this combination of the first seven criteria"},
    {"min-wait", "SPAN", "the least time between arriving at a vertex and leaving it (default 0)"},
    {"max-wait", "SPAN", "the most (default none)"},
    {"waits", "FILE", "rows of `vertex min max`, for vertices with bounds of their own"},
    {"begin", "TIME", "leave no earlier than this"},
    {"end", "TIME", "arrive no later than this"},
    {0},
};

typedef struct query_reader {
    const tg_graph *graph;
    tg_task *task;
} query_reader;

static tg_status read_query(const tg_record *record, void *context) {
    const query_reader *reader = context;
    if (record->count != 1)
        return tg_fail(TG_BAD_INPUT, "expected one vertex, found %zu fields", record->count);
    tg_vertex vertex;
    TG_TRY(tg_find_vertex(reader->graph, record->field[0], &vertex));
    return tg_add_query(reader->task, &vertex, sizeof vertex);
}

static tg_status read_queries(const tg_run *run, tg_task *task, tg_walks_setting *setting) {
    const char *path = tg_arg(run->args, "queries");
    bool all = tg_flag(run->args, "all-sources");
    tg_vertex single;
    TG_TRY(tg_arg_vertex(run->args, "source", run->graph, &single));
    TG_TRY(tg_arg_vertex(run->args, "target", run->graph, &setting->target));
    if (single != TG_NO_VERTEX && single == setting->target)
        return tg_fail(TG_BAD_USAGE, "--source and --target are the same vertex");

    /* Between two given vertices, the latest departure is the reverse-foremost walk. */
    bool latest = tg_walks_asks_latest_departure(run->args);
    if (latest && single == TG_NO_VERTEX && !path && !all) {
        single = setting->target;
        setting->target = TG_NO_VERTEX;
    }
    setting->backward = latest && setting->target == TG_NO_VERTEX;

    if ((single != TG_NO_VERTEX) + (path != NULL) + all != 1)
        return tg_fail(TG_BAD_USAGE, "give one of --%s, --queries and --all-sources",
                       setting->backward ? "target" : "source");
    if (setting->target != TG_NO_VERTEX && tg_flag(run->args, "list"))
        return tg_fail(TG_BAD_USAGE, "--target prints one walk and --list every value: give one");
    if (path)
        return tg_read_records(path, read_query, &(query_reader){run->graph, task});
    if (!all)
        return tg_add_query(task, &single, sizeof single);
    for (tg_vertex vertex = 0; vertex < run->graph->vertex_count; vertex++)
        TG_TRY(tg_add_query(task, &vertex, sizeof vertex));
    return TG_OK;
}

static tg_status open_task(const tg_run *run, tg_task *task) {
    tg_walks_task *walks = task->setting;
    TG_TRY(read_queries(run, task, &walks->setting));
    TG_TRY(tg_walks_read_bounds(run, walks));
    task->answer_bytes = run->graph->vertex_count * sizeof(tg_walks_optimum);
    walks->name_digests = tg_alloc_zeroed(run->graph->vertex_count, sizeof(uint64_t));
    if (!walks->name_digests)
        return TG_OVER_LIMIT;
    return tg_walks_read_objective(run, walks);
}

static void release_answer(void *memory) {
    tg_walks_answer *answer = memory;
    free(answer->shares_block ? answer->block : answer->optima);
    free(answer->walk);
}

static void release_task(tg_task *task) {
    tg_walks_task *walks = task->setting;
    if (walks) {
        free(walks->logarithms);
        free(walks->waits);
        free(walks->name_digests);
    }
}

tg_status tg_walks_trace(const tg_edge *previous, tg_edge last, tg_walks_answer *answer) {
    size_t length = 0;
    for (tg_edge edge = last; edge != TG_NO_EDGE; edge = previous[edge])
        length++;
    answer->walk = tg_alloc(length, sizeof *answer->walk);
    if (!answer->walk)
        return TG_OVER_LIMIT;
    answer->length = length;
    for (tg_edge edge = last; edge != TG_NO_EDGE; edge = previous[edge])
        answer->walk[--length] = edge;
    return TG_OK;
}

const tg_problem tg_walks_problem = {
    .name = "walks",
    .options = options,
    .witness_column = "path",
    .setting_size = sizeof(tg_walks_task),
    .query_size = sizeof(tg_vertex),
    .answer_size = sizeof(tg_walks_answer),
    .open = open_task,
    .print_header = tg_walks_print_header,
    .check = tg_walks_check,
    .print = tg_walks_print,
    .release_answer = release_answer,
    .release_task = release_task,
};
