#include "core/load/gtfs/feed.h"

#include "core/memory.h"
#include "core/times.h"

#include <stdlib.h>

static int compare(uint64_t one, uint64_t other) {
    return (one > other) - (one < other);
}

static int by_trip_and_sequence(const void *left, const void *right) {
    const tg_call *one = left, *other = right;
    int order = compare((uint64_t)one->trip << 32 | one->sequence,
                        (uint64_t)other->trip << 32 | other->sequence);
    return order ? order : compare(one->line, other->line);
}

static int by_trip_and_start(const void *left, const void *right) {
    const tg_frequency *one = left, *other = right;
    int order = compare((uint64_t)one->trip << 32 | (uint32_t)one->start,
                        (uint64_t)other->trip << 32 | (uint32_t)other->start);
    return order ? order
                 : compare((uint64_t)one->end << 32 | (uint32_t)one->headway,
                           (uint64_t)other->end << 32 | (uint32_t)other->headway);
}

/* Fills the blank times between two calls: by distance if all have one, and otherwise evenly. */
static void interpolate(tg_call *from, const tg_call *to) {
    bool has_distances = to->distance > from->distance;
    for (const tg_call *call = from; call < to; call++)
        has_distances = has_distances && call[1].distance >= call->distance;
    double span = to->arrival - from->departure,
           length = has_distances ? to->distance - from->distance : (double)(to - from);
    for (tg_call *call = from + 1; call < to; call++) {
        double covered = has_distances ? call->distance - from->distance : (double)(call - from);
        call->arrival = call->departure = from->departure + (int32_t)(span * covered / length);
    }
}

/* On failure, `culprit` is the call at fault. */
static tg_status complete_trip(tg_call *calls, size_t count, const tg_call **culprit) {
    const tg_clock clock = {.unit = 1, .second = 1, .style = TG_TIME_OF_DAY};
    char earlier[TG_TIME_TEXT], later[TG_TIME_TEXT];
    for (tg_call *call = calls, *timed = calls; call < calls + count; call++) {
        *culprit = call;
        if (call > calls && call->sequence == call[-1].sequence)
            return tg_fail(TG_BAD_INPUT, "the trip has stop_sequence %u twice", call->sequence);
        if (call->arrival == TG_NO_TIME && (call == calls || call == calls + count - 1))
            return tg_fail(TG_BAD_INPUT, "a trip's %s stop must have a time",
                           call == calls ? "first" : "last");
        if (call->arrival == TG_NO_TIME || call == calls)
            continue;
        if (call->arrival < timed->departure)
            return tg_fail(TG_BAD_INPUT, "the trip goes back in time, from %s to %s",
                           tg_format_time(&clock, timed->departure, earlier),
                           tg_format_time(&clock, call->arrival, later));
        interpolate(timed, call);
        timed = call;
    }
    return TG_OK;
}

static tg_status add_run(tg_rows *rows, const tg_call *calls, size_t count, int32_t start) {
    for (const tg_call *call = calls; call + 1 < calls + count; call++)
        TG_TRY(tg_add_row(rows, call->vertex, call[1].vertex,
                          start + call->departure - calls->departure,
                          call[1].arrival - call->departure));
    return TG_OK;
}

/* A trip with frequencies is only a pattern, which runs once for each headway. */
static tg_status add_trip(tg_feed *feed, const tg_call *calls, size_t count,
                          size_t *next_frequency) {
    tg_rows *rows = &feed->draft->rows;
    bool is_pattern = false;
    for (; *next_frequency < feed->frequency_count &&
           feed->frequency[*next_frequency].trip <= calls->trip;
         ++*next_frequency) {
        tg_frequency period = feed->frequency[*next_frequency];
        if (period.trip != calls->trip || count < 2)
            continue;
        is_pattern = true;
        size_t runs = (size_t)((period.end - period.start + period.headway - 1) / period.headway);
        TG_TRY(tg_reserve_rows(rows, rows->count + runs * (count - 1)));
        for (int32_t start = period.start; start < period.end; start += period.headway)
            TG_TRY(add_run(rows, calls, count, start));
    }
    return is_pattern ? TG_OK : add_run(rows, calls, count, calls->departure);
}

tg_status tg_add_hops(tg_feed *feed) {
    if (feed->call_count)
        qsort(feed->call, feed->call_count, sizeof *feed->call, by_trip_and_sequence);
    if (feed->frequency_count)
        qsort(feed->frequency, feed->frequency_count, sizeof *feed->frequency, by_trip_and_start);
    size_t next_frequency = 0;
    for (size_t begin = 0, end = 0; begin < feed->call_count; begin = end) {
        while (end < feed->call_count && feed->call[end].trip == feed->call[begin].trip)
            end++;
        const tg_call *culprit = &feed->call[begin];
        tg_status status = complete_trip(feed->call + begin, end - begin, &culprit);
        if (status == TG_OK)
            status = add_trip(feed, feed->call + begin, end - begin, &next_frequency);
        TG_TRY(tg_judge_feed_row(feed, status, "stop_times.txt", culprit->line));
    }
    return TG_OK;
}
