/* A parallel least-significant-digit radix sort of words that hold half a key and a row. */
#include "core/load/rows.h"
#include "core/memory.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum {
    DIGIT_BITS = 11,
    DIGITS = 1 << DIGIT_BITS,
    HALF = 32
};

typedef struct sorter {
    uint64_t *item, *spare;
    size_t count, parts;
    uint32_t (*place)[DIGITS]; /* for each part */
} sorter;

static void sort_by_digit(sorter *sort, int shift, int bits) {
    const uint64_t *item = sort->item, mask = ((uint64_t)1 << bits) - 1;
    uint64_t *spare = sort->spare;
    size_t count = sort->count, parts = sort->parts;
#pragma omp parallel if (parts > 1)
    {
#pragma omp for schedule(static)
        for (size_t part = 0; part < parts; part++) {
            uint32_t *place = memset(sort->place[part], 0, sizeof *sort->place);
            for (size_t i = count * part / parts, end = count * (part + 1) / parts; i < end; i++)
                place[item[i] >> shift & mask]++;
        }
#pragma omp single
        for (uint32_t digit = 0, total = 0; digit <= mask; digit++)
            for (size_t part = 0; part < parts; part++) {
                uint32_t here = sort->place[part][digit];
                sort->place[part][digit] = total;
                total += here;
            }
#pragma omp for schedule(static) nowait
        for (size_t part = 0; part < parts; part++) {
            uint32_t *place = sort->place[part];
            for (size_t i = count * part / parts, end = count * (part + 1) / parts; i < end; i++)
                spare[place[item[i] >> shift & mask]++] = item[i];
        }
    }
    sort->spare = sort->item;
    sort->item = spare;
}

/* Sorts by `bits` bits of key - least, from bit `from` on. */
static void sort_by_half(sorter *sort, const int64_t *keys, int64_t least, int from, int bits) {
    uint64_t *item = sort->item;
#pragma omp parallel for schedule(static) if (sort->parts > 1)
    for (size_t i = 0; i < sort->count; i++) {
        uint32_t row = (uint32_t)(from ? item[i] : i);
        item[i] = ((uint64_t)keys[row] - (uint64_t)least) >> from << HALF | row;
    }
    int passes = (bits + DIGIT_BITS - 1) / DIGIT_BITS, width = (bits + passes - 1) / passes;
    for (int done = 0; done < bits; done += width)
        sort_by_digit(sort, HALF + done, width);
}

/* Returns the bits in the keys' range, or 0 if they are in order already. */
static int measure(const int64_t *keys, size_t count, int64_t *least) {
    int64_t low = keys[0], high = keys[0];
    bool falls = false;
#pragma omp parallel for schedule(static) reduction(min                      \
                                                    : low) reduction(max     \
                                                                     : high) \
    reduction(|                                                              \
              : falls) if (count >= TG_PARALLEL_FROM)
    for (size_t i = 1; i < count; i++) {
        low = TG_MIN(low, keys[i]);
        high = TG_MAX(high, keys[i]);
        falls |= keys[i] < keys[i - 1];
    }
    *least = low;
    return falls ? 64 - __builtin_clzll((uint64_t)high - (uint64_t)low) : 0;
}

tg_status tg_sort_rows(tg_rows *rows, const int64_t *keys) {
    int64_t least = 0;
    size_t count = rows->count;
    int bits = count ? measure(keys, count, &least) : 0;
    if (bits == 0)
        return TG_OK;
    sorter sort = {.count = count,
                   .parts = count < TG_PARALLEL_FROM ? 1 : (size_t)omp_get_max_threads()};
    sort.item = tg_alloc_column(count, sizeof *sort.item);
    sort.spare = tg_alloc_column(count, sizeof *sort.spare);
    sort.place = tg_alloc(sort.parts, sizeof *sort.place);
    tg_status status = TG_OVER_LIMIT;
    if (sort.item && sort.spare && sort.place) {
        for (int from = 0; from < bits; from += HALF)
            sort_by_half(&sort, keys, least, from, TG_MIN(bits - from, HALF));
        uint32_t *picks = (uint32_t *)sort.spare;
#pragma omp parallel for schedule(static) if (sort.parts > 1)
        for (size_t i = 0; i < count; i++)
            picks[i] = (uint32_t)sort.item[i];
        free(sort.item);
        sort.item = NULL;
        status = tg_pick_rows(rows, picks, count);
    }
    free(sort.item);
    free(sort.spare);
    free(sort.place);
    return status;
}
