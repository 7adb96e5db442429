/* A GTFS feed as a graph: an edge for each hop of a vehicle, timed from the service day's start. */
#include "core/load/gtfs/feed.h"

#include "core/load/readers.h"
#include "core/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    LATEST_HOUR = 1000
};

bool tg_is_gtfs(const tg_input *input) {
    size_t member;
    return tg_find_member(input, "stop_times.txt", &member);
}

static tg_status parse_time(const char *column, const char *text, int32_t *seconds) {
    tg_instant instant;
    *seconds = TG_NO_TIME;
    if (!*text)
        return TG_OK;
    if (tg_parse_instant(text, strlen(text), &TG_PLAIN_NOTATION, &instant) ||
        instant.style != TG_TIME_OF_DAY || instant.value.places || instant.value.digits < 0 ||
        instant.value.digits > LATEST_HOUR * 3600)
        return tg_fail(TG_BAD_INPUT, "the %s '%.60s' is not a time from 00:00:00 to %d:00:00",
                       column, text, LATEST_HOUR);
    *seconds = (int32_t)instant.value.digits;
    return TG_OK;
}

static tg_status visit_trip(tg_feed *feed, const char *const *value, uint64_t line) {
    (void)line;
    uint32_t known = feed->trips.count, trip;
    TG_TRY(TG_RESERVE(feed->trip_runs, feed->trip_capacity, (size_t)known + 1));
    TG_TRY(tg_intern(&feed->trips, value[0], &trip));
    if (trip < known)
        return tg_fail(TG_BAD_INPUT, "the trip_id '%.60s' is listed twice", value[0]);
    feed->trip_runs[trip] = tg_service_runs(feed, value[1]);
    return TG_OK;
}

static tg_status find_trip(const tg_feed *feed, const char *id, uint32_t *trip) {
    *trip = tg_find_name(&feed->trips, id);
    return *trip == TG_NOT_FOUND
               ? tg_fail(TG_BAD_INPUT, "the trip_id '%.60s' is not in trips.txt", id)
               : TG_OK;
}

/* A stop is a vertex even on a day without service, so that a query may name it on any day. */
static tg_status visit_call(tg_feed *feed, const char *const *value, uint64_t line) {
    tg_call call = {.line = line};
    TG_TRY(find_trip(feed, value[0], &call.trip));
    TG_TRY(tg_vertex_of_stop(feed, value[1], &call.vertex));
    if (!feed->trip_runs[call.trip])
        return TG_OK;
    TG_TRY(tg_parse_feed_integer("stop_sequence", value[2], 0, UINT32_MAX, &call.sequence));
    TG_TRY(parse_time("arrival_time", value[3], &call.arrival));
    TG_TRY(parse_time("departure_time", value[4], &call.departure));
    call.arrival = call.arrival == TG_NO_TIME ? call.departure : call.arrival;
    call.departure = call.departure == TG_NO_TIME ? call.arrival : call.departure;
    if (call.departure < call.arrival)
        return tg_fail(TG_BAD_INPUT, "the departure_time %.60s is before the arrival_time %.60s",
                       value[4], value[3]);
    call.distance = tg_parse_feed_real(value[5]);
    TG_TRY(TG_RESERVE(feed->call, feed->call_capacity, feed->call_count + 1));
    feed->call[feed->call_count++] = call;
    return TG_OK;
}

static tg_status visit_frequency(tg_feed *feed, const char *const *value, uint64_t line) {
    (void)line;
    tg_frequency period;
    uint32_t headway;
    TG_TRY(find_trip(feed, value[0], &period.trip));
    TG_TRY(parse_time("start_time", value[1], &period.start));
    TG_TRY(parse_time("end_time", value[2], &period.end));
    TG_TRY(tg_parse_feed_integer("headway_secs", value[3], 1, LATEST_HOUR * 3600, &headway));
    if (period.end < period.start)
        return tg_fail(TG_BAD_INPUT, "the end_time %.60s is before the start_time %.60s", value[2],
                       value[1]);
    period.headway = (int32_t)headway;
    TG_TRY(TG_RESERVE(feed->frequency, feed->frequency_capacity, feed->frequency_count + 1));
    feed->frequency[feed->frequency_count++] = period;
    return TG_OK;
}

static tg_status read_feed(tg_feed *feed) {
    static const tg_feed_table tables[] = {
        {"trips.txt", false, 2, {"trip_id", "service_id"}, visit_trip},
        {"stop_times.txt",
         false,
         3,
         {"trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time",
          "shape_dist_traveled"},
         visit_call},
        {"frequencies.txt",
         true,
         4,
         {"trip_id", "start_time", "end_time", "headway_secs"},
         visit_frequency},
    };
    const char *path = feed->draft->path;
    char calendar[TG_CALENDAR_TEXT];
    if (feed->draft->settings.value[TG_OPT_COLUMNS])
        return tg_fail(TG_BAD_USAGE, "--columns does not apply to a GTFS feed");
    TG_TRY(tg_read_services(feed));
    TG_TRY(tg_read_stops(feed));
    for (size_t i = 0; i < TG_COUNT_OF(tables); i++)
        TG_TRY(tg_read_feed_table(feed, &tables[i]));
    if (feed->has_day && feed->call_count == 0)
        return tg_fail(TG_BAD_INPUT, "no trip runs on %s; %s",
                       feed->draft->settings.value[TG_OPT_DATE],
                       tg_describe_calendar(feed, calendar));
    TG_TRY(tg_add_hops(feed));
    if (!feed->has_day)
        tg_note("%s: without --date, the trips of all days are taken as one day's; %s", path,
                tg_describe_calendar(feed, calendar));
    if (feed->draft->origin.skipped_rows)
        tg_note("%s: skipped %" PRIu64 " bad rows and trips", path,
                feed->draft->origin.skipped_rows);
    return tg_add_stop_aliases(feed);
}

tg_status tg_read_gtfs(const tg_input *input, tg_draft *draft) {
    tg_feed feed = {.input = input,
                    .draft = draft,
                    .skips = draft->settings.value[TG_OPT_SKIP_BAD_ROWS] != NULL};
    draft->rows.has_duration = true;
    draft->clock.style = TG_TIME_OF_DAY;
    tg_status status = read_feed(&feed);
    draft->origin.rows = draft->rows.count + draft->origin.skipped_rows;
    TG_DESCRIBE(draft->origin.format, "GTFS");
    TG_DESCRIBE(draft->origin.columns, "hops of stop_times.txt");
    tg_free_names(&feed.services);
    tg_free_names(&feed.stop_ids);
    tg_free_names(&feed.stop_names);
    tg_free_names(&feed.trips);
    free(feed.service_runs);
    free(feed.stop);
    free(feed.trip_runs);
    free(feed.call);
    free(feed.frequency);
    return status == TG_OK ? tg_find_second(draft, NULL) : tg_explain(status, "%s", draft->path);
}
