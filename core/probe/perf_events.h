/* The kernel's generic events under PAPI's names, for processors that PAPI does not know. */
#ifndef TG_PERF_EVENTS_H
#define TG_PERF_EVENTS_H

#include <stdbool.h>
#include <stdint.h>

bool tg_perf_knows(const char *name);
/* A descriptor that counts the calling thread in user mode, or -1 with errno set. */
int tg_perf_open(const char *name);
/* Sets *scaled if the count is an estimate from part of the time. */
bool tg_perf_read(int descriptor, int64_t *count, bool *scaled);

#endif
