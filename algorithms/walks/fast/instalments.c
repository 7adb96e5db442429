#include "algorithms/walks/fast/instalments.h"

#include <stdlib.h>

static size_t divide_up(size_t count, size_t parts) {
    return (count + parts - 1) / parts;
}

/* One for each thread, if there is room for logs in which every edge makes a discovery. */
static size_t affordable_scans(const tg_run *run, const tg_walks_form *form) {
    size_t most_bytes = form->graph.edge_count * sizeof(tg_walks_discovery) +
                        ((size_t)form->graph.vertex_count + 1) * 2 * sizeof(uint64_t);
    return TG_MAX(TG_MIN(tg_memory_available() / 2 / most_bytes, (size_t)run->threads), 1);
}

static size_t room_of(const tg_walks_form *form) {
    return (size_t)form->graph.vertex_count + 1;
}

/* No later call has more queries than the first. */
static tg_status allocate(const tg_job *job, const tg_walks_form *form,
                          tg_walks_instalments *held) {
    size_t scan_count = affordable_scans(job->run, form);
    held->optima = tg_alloc(job->count * room_of(form), sizeof *held->optima);
    held->scans = tg_alloc_zeroed(scan_count, sizeof *held->scans);
    if (!held->optima || !held->scans)
        return TG_OVER_LIMIT;
    for (; held->scan_count < scan_count; held->scan_count++)
        held->scans[held->scan_count].form = form;
    return TG_OK;
}

/* Scans for the queries that follow those held, which begin at `sources`. */
static tg_status scan_ahead(const tg_run *run, const tg_vertex *sources,
                            tg_walks_instalments *held) {
    size_t count =
        TG_MIN(run->query_count - held->end, held->scan_count * TG_WALKS_INSTALMENT_LANES);
    held->first = held->end;
    held->end += count;
    held->lanes = divide_up(count, held->scan_count);
    _Atomic tg_status failure = TG_OK;
#pragma omp parallel for
    for (size_t first = 0; first < count; first += held->lanes) {
        tg_walks_scan *scan = &held->scans[first / held->lanes];
        if (scan->lanes)
            tg_walks_end_batch(scan);
        tg_status status = tg_walks_scan_edges(scan, &tg_walks_bits_kernel, sources + first,
                                               TG_MIN(held->lanes, count - first));
        if (status != TG_OK)
            failure = status;
        tg_count(run, "scans", 1);
        tg_count(run, "edges_scanned", scan->edges_scanned);
        tg_count(run, "edges_outside_sweeps", scan->edges_crossed);
    }
    return failure;
}

/* Copies out the answers of `count` held queries, from the one at `position` on. */
static void copy_out(const tg_walks_instalments *held, size_t position, size_t count,
                     tg_walks_answer *answers) {
    for (size_t done = 0, taken; done < count; done += taken) {
        size_t offset = position + done - held->first, lane = offset % held->lanes;
        taken = TG_MIN(count - done, held->lanes - lane);
        tg_walks_read_lanes(&held->scans[offset / held->lanes], lane, taken, answers + done);
    }
}

tg_status tg_walks_solve_instalment(const tg_job *job, const tg_walks_form *form,
                                    tg_walks_instalments *held) {
    const tg_vertex *sources = job->queries;
    tg_walks_answer *answers = job->answers;
    if (!held->scans)
        TG_TRY(allocate(job, form, held));
    for (size_t i = 0; i < job->count; i++)
        answers[i] =
            (tg_walks_answer){.optima = held->optima + i * room_of(form), .shares_block = true};
    for (size_t done = 0, end; done < job->count; done = end) {
        if (job->first + done == held->end)
            TG_TRY(scan_ahead(job->run, sources + done, held));
        end = TG_MIN(job->count, held->end - job->first);
        size_t share = divide_up(end - done, (size_t)job->run->threads);
#pragma omp parallel for
        for (size_t i = done; i < end; i += share)
            copy_out(held, job->first + i, TG_MIN(share, end - i), answers + i);
    }
    tg_progress(job->run, job->first, job->run->query_count);
    return TG_OK;
}

void tg_walks_free_instalments(tg_walks_instalments *held) {
    for (size_t i = 0; i < held->scan_count; i++)
        tg_walks_free_scan(&held->scans[i]);
    free(held->scans);
    free(held->optima);
}
