/* Allocation that checks for overflow and leaves a message. Release all of it with free(). */
#ifndef TG_MEMORY_H
#define TG_MEMORY_H

#include "core/status.h"

#include <stddef.h>
#include <stdint.h>

/* NULL only on failure, even for a count of 0; the caller then returns TG_OVER_LIMIT. */
void *tg_alloc(size_t count, size_t size) __attribute__((malloc));
void *tg_alloc_zeroed(size_t count, size_t size) __attribute__((malloc));
void *tg_alloc_aligned(size_t count, size_t size) __attribute__((malloc)); /* to 64 bytes */
char *tg_format(const char *format, ...) __attribute__((malloc, format(printf, 1, 2)));

/* For memory that is about to be written: one call is quicker than a fault for each page. */
void tg_map_pages(void *memory, size_t bytes);

/* Grows the array whose pointer is at `array` to hold `needed` items; unchanged on failure. */
tg_status tg_grow(void *array, size_t *capacity, size_t needed, size_t size);
#define TG_RESERVE(array, capacity, needed) \
    ((needed) <= (capacity) ? TG_OK : tg_grow(&(array), &(capacity), (needed), sizeof *(array)))

/* Bytes that this process can still get: the least of free memory, its cgroup and its rlimits. */
uint64_t tg_memory_available(void);

#define TG_COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define TG_MIN(a, b) ((a) < (b) ? (a) : (b))
#define TG_MAX(a, b) ((a) > (b) ? (a) : (b))

#endif
