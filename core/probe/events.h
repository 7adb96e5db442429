/* Hardware and software events, per thread: through PAPI, or perf_event_open where PAPI cannot. */
#ifndef TG_EVENTS_H
#define TG_EVENTS_H

#include "core/status.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TG_MOST_EVENTS 24

typedef enum tg_event_source {
    TG_EVENT_MISSING,
    TG_EVENT_PAPI,
    TG_EVENT_PERF
} tg_event_source;

typedef struct tg_event {
    char name[96];
    tg_event_source source;
    bool estimated;   /* it shares a counter in time slices and is scaled up */
    char reason[224]; /* why it is missing */
} tg_event;

typedef struct tg_event_list {
    size_t count;
    bool multiplexed; /* PAPI's events outnumber the counters */
    tg_event event[TG_MOST_EVENTS];
} tg_event_list;

/* Tries to count each of "A,B,..."; `default` stands for the usual ones and `none` for none. An
 * event that cannot be counted is no failure: it is TG_EVENT_MISSING with a reason. */
tg_status tg_choose_events(const char *names, tg_event_list *list);
bool tg_any_event_counts(const tg_event_list *list);

/* One thread's running counters; only the thread that opened them may read or close them. */
typedef struct tg_event_counters {
    const void *owner; /* NULL if closed */
    int papi_set;
    int descriptor[TG_MOST_EVENTS];
    bool scaled[TG_MOST_EVENTS]; /* the kernel has multiplexed it */
} tg_event_counters;

/* Both return false on failure. Missing events read 0. */
bool tg_open_counters(const tg_event_list *list, tg_event_counters *counters);
bool tg_read_counters(const tg_event_list *list, tg_event_counters *counters,
                      int64_t values[TG_MOST_EVENTS]);
void tg_close_counters(const tg_event_list *list, tg_event_counters *counters);

#endif
