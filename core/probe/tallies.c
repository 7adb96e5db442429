/* The methods' own counters and metrics, kept per thread so that they need no lock. */
#include "core/probe/meter.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static tg_tally *find_or_add(tg_meter *meter, tg_tally *table, size_t *count, const char *name,
                             bool is_metric) {
    for (size_t i = 0; i < *count; i++)
        if (table[i].name == name && (table[i].samples > 0) == is_metric)
            return &table[i];
    for (size_t i = 0; i < *count; i++)
        if (strcmp(table[i].name, name) == 0 && (table[i].samples > 0) == is_metric)
            return &table[i];
    if (*count == TG_MOST_TALLIES) {
        meter->out_of_names = true;
        return table;
    }
    table[*count] = (tg_tally){.name = name, .least = INFINITY, .most = -INFINITY};
    return &table[(*count)++];
}

static void add(tg_meter *meter, tg_tally *table, size_t *count, tg_tally part) {
    tg_tally *tally = find_or_add(meter, table, count, part.name, part.samples > 0);
    if (__builtin_add_overflow(tally->count, part.count, &tally->count))
        tally->count = UINT64_MAX;
    tally->samples += part.samples;
    tally->least = TG_MIN(tally->least, part.least);
    tally->most = TG_MAX(tally->most, part.most);
    tally->sum += part.sum;
}

void tg_count(const tg_run *run, const char *name, uint64_t amount) {
    tg_thread_meter *own = tg_own_meter(run->meter);
    add(run->meter, own->tally, &own->tally_count, (tg_tally){.name = name, .count = amount});
}

void tg_observe(const tg_run *run, const char *name, double value) {
    tg_thread_meter *own = tg_own_meter(run->meter);
    add(run->meter, own->tally, &own->tally_count,
        (tg_tally){.name = name, .samples = 1, .least = value, .most = value, .sum = value});
}

static int by_name(const void *left, const void *right) {
    return strcmp(((const tg_tally *)left)->name, ((const tg_tally *)right)->name);
}

size_t tg_merge_tallies(tg_meter *meter, tg_tally merged[TG_MOST_TALLIES]) {
    size_t count = 0;
    for (int i = 0; i < meter->threads; i++)
        for (size_t j = 0; j < meter->thread[i].tally_count; j++)
            add(meter, merged, &count, meter->thread[i].tally[j]);
    qsort(merged, count, sizeof *merged, by_name);
    return count;
}
