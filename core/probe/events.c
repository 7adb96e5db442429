#include "core/probe/events.h"

#include "core/probe/perf_events.h"

#include <errno.h>
#include <papi.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const char default_events[] = "PAPI_TOT_CYC,PAPI_TOT_INS,PAPI_L1_DCM,PAPI_L3_TCM,"
                                     "PAPI_TLB_DM,PAPI_BR_MSP,perf::TASK-CLOCK,perf::PAGE-FAULTS";

/* Its address identifies a thread, and a new thread at the same address starts with false. */
static _Thread_local bool has_opened;

static unsigned long thread_id(void) {
    return (unsigned long)pthread_self();
}

static bool papi_is_ready(void) {
    return PAPI_is_initialized() != PAPI_NOT_INITED ||
           (PAPI_library_init(PAPI_VER_CURRENT) == PAPI_VER_CURRENT &&
            PAPI_thread_init(thread_id) == PAPI_OK && PAPI_multiplex_init() == PAPI_OK);
}

static void close_papi_set(int *set) {
    if (*set == PAPI_NULL)
        return;
    long long ignored[TG_MOST_EVENTS];
    PAPI_stop(*set, ignored);
    PAPI_cleanup_eventset(*set);
    PAPI_destroy_eventset(set);
    *set = PAPI_NULL;
}

/* Starts the list's PAPI events on this thread; *set stays PAPI_NULL if there are none. */
static int start_papi_set(const tg_event_list *list, int *set) {
    int result = PAPI_OK;
    *set = PAPI_NULL;
    for (size_t i = 0; i < list->count && result == PAPI_OK; i++) {
        if (list->event[i].source != TG_EVENT_PAPI)
            continue;
        if (*set == PAPI_NULL) {
            result = PAPI_create_eventset(set);
            if (result == PAPI_OK && list->multiplexed)
                result = PAPI_assign_eventset_component(*set, 0);
            if (result == PAPI_OK && list->multiplexed)
                result = PAPI_set_multiplex(*set);
        }
        if (result == PAPI_OK)
            result = PAPI_add_named_event(*set, list->event[i].name);
    }
    if (result == PAPI_OK && *set != PAPI_NULL)
        result = PAPI_start(*set);
    if (result != PAPI_OK)
        close_papi_set(set);
    return result;
}

/* In a virtual machine PAPI may advertise events that it cannot add, so only trying tells. */
static int try_papi_set(const tg_event_list *list) {
    int set, result = papi_is_ready() ? start_papi_set(list, &set) : PAPI_ENOINIT;
    if (result == PAPI_OK)
        close_papi_set(&set);
    return result;
}

static int try_with_papi(tg_event_list *list, tg_event *event) {
    event->source = TG_EVENT_PAPI;
    int result = try_papi_set(list);
    if (result != PAPI_OK && !list->multiplexed &&
        try_papi_set(&(tg_event_list){.count = 1, .event = {*event}}) == PAPI_OK) {
        list->multiplexed = true;
        result = try_papi_set(list);
        list->multiplexed = result == PAPI_OK;
    }
    return result;
}

static const char *explain_perf_error(int error) {
    if (error == ENOENT || error == EOPNOTSUPP || error == ENODEV)
        return "the processor or virtual machine offers no such counter";
    if (error == EACCES || error == EPERM)
        return "not permitted; kernel.perf_event_paranoid must be 2 or less";
    return strerror(error);
}

static void find_source(tg_event_list *list, tg_event *event) {
    int result = try_with_papi(list, event);
    if (result == PAPI_OK)
        return;
    int descriptor = tg_perf_open(event->name), error = errno;
    event->source = descriptor < 0 ? TG_EVENT_MISSING : TG_EVENT_PERF;
    if (descriptor >= 0) {
        close(descriptor);
        return;
    }
    const char *papi_reason = PAPI_strerror(result);
    snprintf(event->reason, sizeof event->reason, "PAPI: %s; perf_event_open: %s",
             papi_reason ? papi_reason : "not usable",
             tg_perf_knows(event->name) ? explain_perf_error(error) : "no event of that name");
}

static tg_status add_event(tg_event_list *list, const char *name, size_t length) {
    for (size_t i = 0; i < list->count; i++)
        if (strlen(list->event[i].name) == length && memcmp(list->event[i].name, name, length) == 0)
            return TG_OK;
    if (list->count == TG_MOST_EVENTS)
        return tg_fail(TG_BAD_USAGE, "at most %d events can be counted", TG_MOST_EVENTS);
    tg_event *event = &list->event[list->count];
    if (length >= sizeof event->name)
        return tg_fail(TG_BAD_USAGE, "the event name '%.*s' is too long", (int)length, name);
    memcpy(event->name, name, length);
    list->count++;
    find_source(list, event);
    return TG_OK;
}

static tg_status add_events(tg_event_list *list, const char *names) {
    for (size_t length; *names; names += length + (names[length] == ',')) {
        length = strcspn(names, ",");
        if (length == strlen("default") && memcmp(names, "default", length) == 0)
            TG_TRY(add_events(list, default_events));
        else if (length > 0)
            TG_TRY(add_event(list, names, length));
    }
    return TG_OK;
}

tg_status tg_choose_events(const char *names, tg_event_list *list) {
    memset(list, 0, sizeof *list);
    if (strcmp(names, "none") != 0)
        TG_TRY(add_events(list, names));
    for (size_t i = 0; i < list->count; i++)
        list->event[i].estimated = list->multiplexed && list->event[i].source == TG_EVENT_PAPI;
    return TG_OK;
}

bool tg_any_event_counts(const tg_event_list *list) {
    for (size_t i = 0; i < list->count; i++)
        if (list->event[i].source != TG_EVENT_MISSING)
            return true;
    return false;
}

bool tg_open_counters(const tg_event_list *list, tg_event_counters *counters) {
    *counters = (tg_event_counters){.owner = &has_opened};
    has_opened = true;
    bool opened = start_papi_set(list, &counters->papi_set) == PAPI_OK;
    for (size_t i = 0; i < list->count; i++) {
        bool direct = list->event[i].source == TG_EVENT_PERF;
        counters->descriptor[i] = direct ? tg_perf_open(list->event[i].name) : -1;
        opened = opened && (!direct || counters->descriptor[i] >= 0);
    }
    return opened;
}

static bool is_ours(const tg_event_counters *counters) {
    return counters->owner == &has_opened && has_opened;
}

bool tg_read_counters(const tg_event_list *list, tg_event_counters *counters,
                      int64_t values[TG_MOST_EVENTS]) {
    long long from_papi[TG_MOST_EVENTS] = {0};
    if (!is_ours(counters) ||
        (counters->papi_set != PAPI_NULL && PAPI_read(counters->papi_set, from_papi) != PAPI_OK))
        return false;
    for (size_t i = 0, next = 0; i < list->count; i++) {
        values[i] = list->event[i].source == TG_EVENT_PAPI ? from_papi[next++] : 0;
        if (list->event[i].source == TG_EVENT_PERF &&
            !tg_perf_read(counters->descriptor[i], &values[i], &counters->scaled[i]))
            return false;
    }
    return true;
}

void tg_close_counters(const tg_event_list *list, tg_event_counters *counters) {
    if (!counters->owner)
        return;
    if (is_ours(counters))
        close_papi_set(&counters->papi_set);
    for (size_t i = 0; i < list->count; i++)
        if (counters->descriptor[i] >= 0)
            close(counters->descriptor[i]);
    counters->owner = NULL;
}
