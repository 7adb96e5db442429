#include "harness/store/resume.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

static bool same_field(const json_t *a, const json_t *b, const char *key) {
    const json_t *left = json_object_get(a, key), *right = json_object_get(b, key);
    return left == right || json_equal(left, right);
}

static tg_status check_binaries(json_t *manifest, json_t *plan) {
    const json_t *stored = json_object_get(manifest, "binaries");
    const char *name;
    json_t *hash;
    json_object_foreach(json_object_get(plan, "binaries"), name, hash) {
        if (json_object_get(stored, name) && !json_equal(json_object_get(stored, name), hash))
            return tg_fail(TG_BAD_INPUT, "by other binaries: %s has changed", name);
    }
    return TG_OK;
}

static tg_status check_hosts(json_t *manifest, json_t *plan) {
    json_t *stored = json_object_get(manifest, "hosts"), *hosts = json_object_get(plan, "hosts");
    if (json_object_size(stored) != json_object_size(hosts))
        return tg_fail(TG_BAD_INPUT, "on another list of hosts");
    const char *name;
    json_t *host;
    json_object_foreach(stored, name, host) {
        const json_t *now = json_object_get(hosts, name);
        if (!same_field(host, now, "id"))
            return tg_fail(TG_BAD_INPUT, "on another machine: %s, with %s", name,
                           tg_text_at(host, "cpu", "an unknown processor"));
        if (!same_field(host, now, "usable_cores"))
            return tg_fail(TG_BAD_INPUT, "with another cpuset on %s, of %zu cores", name,
                           tg_json_count(host, "usable_cores"));
    }
    if (!same_field(manifest, plan, "jobs"))
        return tg_fail(TG_BAD_INPUT, "with --jobs %zu", tg_json_count(manifest, "jobs"));
    return TG_OK;
}

static tg_status check_cell(const json_t *stored, const json_t *cell) {
    const char *dataset = tg_text_at(stored, "dataset", "");
    const char *gap = tg_text_at(stored, "gap", NULL), *gap_now = tg_text_at(cell, "gap", NULL);
    if (gap && !gap_now)
        return tg_fail(TG_BAD_INPUT, "when the data of %s could not be had", dataset);
    if (gap_now && !gap)
        return tg_fail(TG_BAD_INPUT, "with data that cannot be had now (%s)", gap_now);
    if (!same_field(stored, cell, "id"))
        return tg_fail(TG_BAD_INPUT, "with other data: %s where there is now %s", dataset,
                       tg_text_at(cell, "dataset", ""));
    const json_t *inputs = json_object_get(cell, "inputs");
    const char *name;
    json_t *hash;
    json_object_foreach(json_object_get(stored, "inputs"), name, hash) {
        if (!json_equal(hash, json_object_get(inputs, name)))
            return tg_fail(TG_BAD_INPUT, "with other data: the %s file of %s has changed", name,
                           dataset);
    }
    if (!same_field(stored, cell, "host"))
        return tg_fail(TG_BAD_INPUT, "with the hosts in another order");
    return TG_OK;
}

/* A cell's position is a list of numbers that says where in the config it comes from. */
static int compare_positions(const json_t *a, const json_t *b) {
    const json_t *left = json_object_get(a, "position"), *right = json_object_get(b, "position");
    for (size_t i = 0; i < json_array_size(left); i++) {
        json_int_t x = json_integer_value(json_array_get(left, i));
        json_int_t y = json_integer_value(json_array_get(right, i));
        if (x != y)
            return x < y ? -1 : 1;
    }
    return 0;
}

/* Walks both lists of cells in order; `joined`, unless NULL, receives their union. */
static tg_status merge_cells(const json_t *manifest, const json_t *plan, json_t *joined) {
    const json_t *stored = json_object_get(manifest, "cells");
    const json_t *planned = json_object_get(plan, "cells");
    for (size_t i = 0, j = 0; i < json_array_size(stored) || j < json_array_size(planned);) {
        json_t *old = json_array_get(stored, i), *new = json_array_get(planned, j);
        int order = !old ? 1 : !new ? -1 : compare_positions(old, new);
        if (order == 0)
            TG_TRY(check_cell(old, new));
        if (joined && json_array_append(joined, order < 0 ? old : new) != 0)
            return tg_fail(TG_OVER_LIMIT, "out of memory");
        i += order <= 0;
        j += order >= 0;
    }
    return TG_OK;
}

/* Parts that --only ran apart share no cell, but must still share their data. */
static tg_status check_graphs(json_t *manifest, json_t *plan) {
    const json_t *stored = json_object_get(manifest, "graphs");
    const char *key;
    json_t *graph;
    json_object_foreach(json_object_get(plan, "graphs"), key, graph) {
        const json_t *before = json_object_get(stored, key);
        if (before && !same_field(before, graph, "sha256"))
            return tg_fail(TG_BAD_INPUT, "with other data: %s has changed",
                           tg_text_at(graph, "name", key));
    }
    return TG_OK;
}

tg_status tg_check_resumable(json_t *manifest, json_t *plan) {
    if (!same_field(json_object_get(manifest, "config"), json_object_get(plan, "config"), "sha256"))
        return tg_fail(TG_BAD_INPUT, "by another config, scale or overriding flags");
    TG_TRY(check_binaries(manifest, plan));
    TG_TRY(check_hosts(manifest, plan));
    TG_TRY(merge_cells(manifest, plan, NULL));
    return check_graphs(manifest, plan);
}

tg_status tg_join_plans(json_t *manifest, json_t *plan) {
    json_t *cells = json_array();
    if (!cells)
        return tg_fail(TG_OVER_LIMIT, "out of memory");
    tg_status status = merge_cells(manifest, plan, cells);
    json_object_set_new(manifest, "cells", cells);
    static const char *const growing[] = {"binaries", "graphs", "files"};
    for (size_t i = 0; i < TG_COUNT_OF(growing); i++)
        json_object_update(json_object_get(manifest, growing[i]),
                           json_object_get(plan, growing[i]));
    /* Descriptions and report keys may have been edited. */
    json_object_set(manifest, "configs", json_object_get(plan, "configs"));
    json_object_set(manifest, "experiments", json_object_get(plan, "experiments"));
    return status;
}
