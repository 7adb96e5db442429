/* What problems call to fill in a task. */
#include "core/problem.h"

#include "core/load.h"

#include <string.h>
#include <xxhash.h>

tg_status tg_add_query(tg_task *task, const void *query, size_t size) {
    TG_TRY(tg_grow(&task->queries, &task->capacity, task->count + 1, size));
    memcpy((char *)task->queries + task->count++ * size, query, size);
    return TG_OK;
}

tg_status tg_arg_vertex(const tg_args *args, const char *option, const tg_graph *graph,
                        tg_vertex *vertex) {
    const char *name = tg_arg(args, option);
    *vertex = TG_NO_VERTEX;
    tg_status status = name ? tg_find_vertex(graph, name, vertex) : TG_OK;
    return status == TG_OK ? TG_OK : tg_explain(status, "--%s", option);
}

void tg_digest_add(uint64_t *digest, const uint64_t *words, size_t count) {
    *digest += XXH3_64bits(words, count * sizeof *words);
}

uint64_t tg_digest_text(const char *text) {
    return XXH3_64bits(text, strlen(text));
}
