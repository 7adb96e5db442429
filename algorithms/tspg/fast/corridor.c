/* Which queries share a sweep. */
#include "algorithms/tspg/fast/corridor.h"

#include <stdlib.h>

/* A shared sweep spends as long on an edge as a query's own takes to scan this many. */
#define SHARED_COST 10

static int compare_windows(const void *left, const void *right) {
    const tg_tspg_corridor *a = left, *b = right;
    if (a->edges.base != b->edges.base)
        return a->edges.base < b->edges.base ? -1 : 1;
    return (a->query > b->query) - (a->query < b->query);
}

size_t tg_tspg_group_corridors(tg_tspg_corridor *corridors, size_t count, size_t *starts) {
    qsort(corridors, count, sizeof *corridors, compare_windows);
    size_t groups = 0;
    tg_edge last = 0;
    for (size_t i = 0; i < count; i++) {
        if (corridors[i].edges.base >= last || i - starts[groups - 1] == TG_TSPG_LANES) {
            starts[groups++] = i;
            last = 0;
        }
        last = TG_MAX(last, corridors[i].last);
    }
    starts[groups] = count;
    return groups;
}

/* What a query's own sweep costs is known only afterwards, so the first ones stand for the rest. */
tg_status tg_tspg_sweep_group(const tg_run *run, tg_tspg_workspace *space,
                              const tg_tspg_corridor *corridors, size_t count) {
    tg_edge last = 0;
    for (size_t i = 0; i < count; i++)
        last = TG_MAX(last, corridors[i].last);
    uint64_t work = 0;
    for (size_t done = 0; done < count; done++) {
        uint64_t shared = SHARED_COST * (uint64_t)(last - corridors[done].edges.base);
        if (done > 0 && count - done > 1 && work * (count - done) > shared * done) {
            tg_count(run, "sweep_work", work + shared);
            tg_count(run, "shared_sweeps", 1);
            return tg_tspg_sweep_many(space, run->graph, corridors + done, count - done);
        }
        TG_TRY(tg_tspg_sweep_one(space, run->graph, &corridors[done], &work));
        tg_tspg_end_query(space);
    }
    tg_count(run, "sweep_work", work);
    return TG_OK;
}
