#include "algorithms/walks/fast/window.h"

/* Skips the edges whose tail has no walk that can leave. */
static tg_edge sweep_closed_windows(tg_walks_scan *scan, tg_edge edge) {
    const tg_walks_form *form = scan->form;
    const tg_time *time = form->graph.time, due = scan->due, begin = form->setting.begin;
    for (; edge < form->setting.end_edge && time[edge] < due; edge++)
        if ((uint64_t)(time[edge] - begin) < scan->open_until[form->graph.source[edge]])
            break;
    return edge;
}

/* Takes a spare node, and gives it the keys of the best walks that end with the edge. */
static uint32_t extend_walks(tg_walks_scan *scan, tg_edge edge) {
    const tg_walks_form *form = scan->form;
    tg_vertex tail = form->graph.source[edge];
    int64_t amount = tg_walks_amount(form, edge);
    uint32_t front = 0;
    if (form->windowed) {
        tg_walks_expire(scan, &scan->windows[tail]);
        front = scan->windows[tail].front;
    }
    uint32_t node = scan->spare_node;
    scan->spare_node = scan->nodes[node].next;
    void *row = tg_walks_node_row(scan, node);
    const void *so_far = scan->keys, *own = tg_walks_keys_of(scan, tail);
    if (front) {
        tg_walks_lower(scan, row, so_far, tg_walks_node_row(scan, front), amount);
        so_far = row;
    }
    if (!front || own != scan->keys)
        tg_walks_lower(scan, row, so_far, own, amount);
    if (scan->first_lane[tail])
        tg_walks_start_lanes(scan, scan->kernel->lane_bits, tail, row,
                             tg_walks_start_key(form, scan->now) + amount);
    if (scan->previous) {
        tg_walks_traced_key *traced = row;
        scan->previous[edge] = scan->first_lane[tail] ? TG_NO_EDGE : traced->edge;
        traced->edge = edge;
    }
    return node;
}

/* Takes over the node, whose walks are ready to leave the vertex at `ready`. */
static void deliver(tg_walks_scan *scan, uint32_t node, tg_vertex vertex, tg_time ready) {
    const tg_walks_form *form = scan->form;
    tg_time arrival = ready - tg_walks_wait_at(&form->setting, vertex).least;
    uint32_t slot = tg_walks_claim_slot(scan, vertex);
    void *row = tg_walks_node_row(scan, node);
    void *best = tg_walks_row(scan, scan->best, slot), *keys = tg_walks_row(scan, scan->keys, slot);
    if (scan->kernel->lane_bits == 1)
        tg_walks_record_bits(scan, vertex, row, arrival);
    else
        tg_walks_lower(scan, best, best, row, tg_walks_arrival_amount(form, arrival));
    if (form->windowed) {
        tg_walks_enter_window(scan, vertex, node, arrival);
        return;
    }
    if (keys != best)
        tg_walks_lower(scan, keys, keys, row, 0);
    tg_walks_release_node(scan, node);
}

/* Keeps the node until it is ready, within another that is bound for the same vertex and time. */
static void postpone(tg_walks_scan *scan, uint32_t node, tg_vertex vertex, tg_time ready) {
    uint32_t newest = scan->newest_under_way[vertex];
    if (newest && scan->nodes[newest].time == ready) {
        void *row = tg_walks_node_row(scan, newest);
        tg_walks_lower(scan, row, row, tg_walks_node_row(scan, node), 0);
        tg_walks_release_node(scan, node);
        return;
    }
    scan->newest_under_way[vertex] = node;
    scan->nodes[node] = (tg_walks_timer){.time = ready, .subject = vertex};
    tg_walks_wheel_add(&scan->under_way, scan->nodes, node);
    scan->due = TG_MIN(scan->due, ready);
}

/* The end of the vertex's arcs before `position`, if the last of them leaves now; else NULL. */
static const tg_arc *arcs_of_instant(const tg_walks_scan *scan, tg_vertex vertex,
                                     tg_edge position) {
    const tg_graph *graph = &scan->form->graph;
    const tg_arc *end = tg_first_arc_from(&graph->out, vertex, position);
    bool any =
        end > graph->out.arc + graph->out.first[vertex] && graph->time[end[-1].edge] == scan->now;
    return any ? end : NULL;
}

/* For an edge that takes no time: if it improves a vertex that has been left in this instant, those
 * edges must be crossed again. One lane takes them by key, as Dijkstra does; many, in turn. */
static tg_status reopen(tg_walks_scan *scan, tg_vertex vertex, const void *row, tg_edge position) {
    const tg_time *time = scan->form->graph.time;
    if (position < 2 || time[position - 2] != scan->now ||
        (scan->is_queued[vertex] && !scan->kernel->single))
        return TG_OK;
    if (scan->windows)
        tg_walks_expire(scan, &scan->windows[vertex]);
    if (!scan->kernel->improves(scan, tg_walks_keys_of(scan, vertex), row) ||
        !arcs_of_instant(scan, vertex, position))
        return TG_OK;
    scan->is_queued[vertex] = true;
    scan->due = TG_MIN(scan->due, scan->now + 1);
    int64_t rank = scan->kernel->single ? *(const int64_t *)row : (int64_t)scan->edges_crossed;
    return tg_walks_heap_push(&scan->improved, rank, vertex);
}

/* Whether the vertex has walks that are as good as the row's and arrived no later. Direct edges
 * of unequal durations spoil that knowledge, as they can put later arrivals in its row. */
static bool is_dominated(const tg_walks_scan *scan, tg_vertex vertex, const void *row) {
    return !scan->windows && (scan->kernel->dense || scan->best == scan->keys) &&
           !scan->kernel->improves(scan, tg_walks_keys_of(scan, vertex), row);
}

/* The edges before `position` have been crossed, this one included. */
static tg_status cross(tg_walks_scan *scan, tg_edge edge, tg_edge position, bool first_time) {
    const tg_walks_form *form = scan->form;
    if (tg_walks_arrival(form, edge) > form->setting.end)
        return TG_OK;
    if (!scan->spare_node)
        TG_TRY(tg_walks_add_nodes(scan));
    scan->edges_crossed++;
    tg_vertex head = form->graph.target[edge];
    tg_time ready = tg_walks_ready(form, edge);
    uint32_t node = extend_walks(scan, edge);
    if (is_dominated(scan, head, tg_walks_node_row(scan, node))) {
        tg_walks_release_node(scan, node);
    } else if (ready == scan->now) {
        TG_TRY(reopen(scan, head, tg_walks_node_row(scan, node), position));
        deliver(scan, node, head, ready);
    } else if (first_time && ready < scan->due && tg_walks_can_hand_over(form, edge, ready)) {
        deliver(scan, node, head, ready);
    } else {
        postpone(scan, node, head, ready);
    }
    return TG_OK;
}

static tg_status finish_instant(tg_walks_scan *scan, tg_edge position) {
    const tg_graph *graph = &scan->form->graph;
    while (scan->improved.count > 0) {
        tg_vertex vertex = tg_walks_heap_pop(&scan->improved).item;
        if (!scan->is_queued[vertex])
            continue;
        scan->is_queued[vertex] = false;
        const tg_arc *first = graph->out.arc + graph->out.first[vertex];
        for (const tg_arc *end = arcs_of_instant(scan, vertex, position);
             end > first && graph->time[end[-1].edge] == scan->now; end--)
            TG_TRY(cross(scan, end[-1].edge, position, false));
    }
    return TG_OK;
}

/* Does all that must precede the edge at `position`, which leaves at `time`. */
static tg_status catch_up(tg_walks_scan *scan, tg_edge position, tg_time time) {
    TG_TRY(finish_instant(scan, position));
    tg_walks_wheel *wheel = &scan->under_way;
    while (wheel->levels && wheel->due <= time) {
        for (uint32_t node = tg_walks_wheel_take(wheel, scan->nodes, time); node;) {
            tg_walks_timer timer = scan->nodes[node];
            if (scan->newest_under_way[timer.subject] == node)
                scan->newest_under_way[timer.subject] = 0;
            deliver(scan, node, timer.subject, timer.time);
            node = timer.next;
        }
    }
    scan->due = wheel->due;
    return TG_OK;
}

tg_status tg_walks_scan_batch(tg_walks_scan *scan, const tg_walks_kernel *kernel,
                              const tg_vertex *sources, size_t count, tg_walks_answer *answers,
                              bool *fits) {
    const tg_walks_form *form = scan->form;
    scan->kernel = kernel;
    scan->sources = sources;
    scan->answers = answers;
    scan->lanes = count;
    TG_TRY(tg_walks_start_batch(scan));
    tg_edge end = form->setting.end_edge, edge = end;
    for (size_t lane = 0; lane < count; lane++) {
        tg_edge first = tg_walks_first_out(form, sources[lane]);
        edge = TG_MIN(edge, first);
    }
    scan->edges_scanned = end - edge;
    scan->edges_crossed = 0;
    while ((edge = form->windowed ? sweep_closed_windows(scan, edge) : kernel->sweep(scan, edge)) <
           end) {
        tg_time time = form->graph.time[edge];
        if (time >= scan->due) {
            TG_TRY(catch_up(scan, edge, time));
        } else {
            scan->now = time;
            TG_TRY(cross(scan, edge, edge + 1, true));
            edge++;
        }
    }
    TG_TRY(catch_up(scan, end, INT64_MAX));
    TG_TRY(scan->status);
    TG_TRY(tg_walks_fill_answers(scan, fits));
    tg_walks_end_batch(scan);
    return TG_OK;
}
