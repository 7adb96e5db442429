/* What the kernel says about this process. */
#ifndef TG_SYSTEM_H
#define TG_SYSTEM_H

#include <stdbool.h>
#include <stdint.h>

/* Seconds on the monotonic clock. */
double tg_now(void);

/* The peak resident set since exec; false if /proc does not tell. */
bool tg_peak_rss(uint64_t *bytes);

#endif
