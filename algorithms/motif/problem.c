/* The motif problem as the driver sees it, and its output. */
#include "algorithms/motif/check.h"
#include "algorithms/motif/input.h"
#include "core/paths.h"
#include "core/times.h"

static void print_header(const tg_run *run, const tg_task *task) {
    (void)run;
    fputs("query\tfound\ttime\tpath\n", task->out);
}

static tg_status print(const tg_run *run, tg_task *task, size_t position, void *untyped) {
    static const char *const words[] = {"no", "yes", "unknown"};
    const tg_motif_answer *answer = untyped;
    char time[TG_TIME_TEXT] = "-";
    if (answer->length) {
        tg_edge last = answer->edge[answer->length - 1];
        tg_format_time(&run->graph->clock, tg_motif_finish(run->graph, run->setting, last), time);
    }
    fprintf(task->out, "%zu\t%s\t%s\t", position + 1, words[answer->found], time);
    if (answer->length)
        tg_print_path(run->graph, answer->edge, answer->length, task->out);
    fputs(answer->length ? "\n" : "-\n", task->out);

    /* The length tells how many wildcards were needed, on which exact methods agree. */
    uint64_t fact[] = {position, answer->found, tg_digest_text(time), answer->length};
    tg_digest_add(&task->digest, fact, TG_COUNT_OF(fact));
    return TG_OK;
}

const tg_problem tg_motif_problem = {
    .name = "motif",
    .options = tg_motif_options,
    .witness_column = "path",
    .setting_size = sizeof(tg_motif_input),
    .query_size = sizeof(tg_motif_query),
    .answer_size = sizeof(tg_motif_answer),
    .open = tg_motif_open,
    .print_header = print_header,
    .check = tg_motif_check,
    .print = print,
    .release_task = tg_motif_release,
};
