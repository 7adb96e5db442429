#include "algorithms/tspg/fast/stages.h"

tg_tspg_span *tg_tspg_find_spans(tg_tspg_workspace *space, const tg_tspg_subgraph *sub) {
    tg_tspg_span *spans = tg_tspg_take_zeroed(space, sub->vertex_count, sizeof *spans);
    if (!spans)
        return NULL;
    for (uint32_t step = 0, count = sub->link_count; step < count; step++) {
        tg_tspg_link rising = sub->links[step], falling = sub->links[count - 1 - step];
        spans[rising.end[TG_FORWARD]].last_exit[TG_FORWARD] = rising.rank;
        spans[rising.end[TG_BACKWARD]].last_entry[TG_FORWARD] = rising.rank;
        spans[falling.end[TG_BACKWARD]].last_exit[TG_BACKWARD] = ~falling.rank;
        spans[falling.end[TG_FORWARD]].last_entry[TG_BACKWARD] = ~falling.rank;
    }
    for (int direction = 0; direction < 2; direction++)
        spans[!direction].last_exit[direction] = UINT32_MAX;
    return spans;
}
