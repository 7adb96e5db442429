/* Which services run on the chosen date. */
#include "core/load/dates.h"
#include "core/load/gtfs/feed.h"
#include "core/memory.h"
#include "core/times.h"

#include <string.h>

static const char *const weekdays[] = {"thursday", "friday",  "saturday", "sunday",
                                       "monday",   "tuesday", "wednesday"};

/* 20240325, as GTFS writes it, or any date that cannot be misread. */
static tg_status parse_day(const char *what, const char *text, int64_t *day) {
    char dashed[sizeof "2024-03-25"];
    const char *date = text;
    if (strlen(text) == 8 && strspn(text, "0123456789") == 8) {
        snprintf(dashed, sizeof dashed, "%.4s-%.2s-%.2s", text, text + 4, text + 6);
        date = dashed;
    }
    tg_notation notation = {.decimal_mark = '.',
                            .order = tg_evident_date_order(date, strlen(date))};
    tg_instant instant;
    if (tg_parse_instant(date, strlen(date), &notation, &instant) || instant.style != TG_TIME_DAY)
        return tg_fail(TG_BAD_INPUT, "%s '%.60s' is not a date like 2024-03-25 or 20240325", what,
                       text);
    *day = instant.value.digits / TG_DAY_SECONDS;
    return TG_OK;
}

static tg_status find_service(tg_feed *feed, const char *id, bool **runs) {
    uint32_t known = feed->services.count, service;
    TG_TRY(TG_RESERVE(feed->service_runs, feed->service_capacity, (size_t)known + 1));
    TG_TRY(tg_intern(&feed->services, id, &service));
    *runs = &feed->service_runs[service];
    **runs = service < known && **runs;
    return TG_OK;
}

static void widen_range(tg_feed *feed, int64_t first, int64_t last) {
    feed->first_day = TG_MIN(feed->first_day, first);
    feed->last_day = TG_MAX(feed->last_day, last);
}

static tg_status visit_week(tg_feed *feed, const char *const *value, uint64_t line) {
    (void)line;
    int64_t first, last;
    uint32_t has_weekday;
    bool *runs;
    TG_TRY(parse_day("the start_date", value[1], &first));
    TG_TRY(parse_day("the end_date", value[2], &last));
    TG_TRY(tg_parse_feed_integer("weekday's mark", value[3], 0, 1, &has_weekday));
    TG_TRY(find_service(feed, value[0], &runs));
    *runs = *runs || (has_weekday && first <= feed->day && feed->day <= last);
    widen_range(feed, first, last);
    return TG_OK;
}

static tg_status visit_exception(tg_feed *feed, const char *const *value, uint64_t line) {
    (void)line;
    enum {
        ADDED = 1,
        REMOVED
    };
    int64_t day;
    uint32_t type;
    bool *runs;
    TG_TRY(parse_day("the date", value[1], &day));
    TG_TRY(tg_parse_feed_integer("exception_type", value[2], ADDED, REMOVED, &type));
    TG_TRY(find_service(feed, value[0], &runs));
    if (day == feed->day)
        *runs = type == ADDED;
    if (type == ADDED)
        widen_range(feed, day, day);
    return TG_OK;
}

tg_status tg_read_services(tg_feed *feed) {
    const char *date = feed->draft->settings.value[TG_OPT_DATE];
    if (date && parse_day("--date", date, &feed->day) != TG_OK)
        return TG_BAD_USAGE;
    feed->has_day = date != NULL;
    feed->first_day = INT64_MAX;
    feed->last_day = INT64_MIN;
    const tg_feed_table weeks = {
        "calendar.txt",
        true,
        4,
        {"service_id", "start_date", "end_date", weekdays[(feed->day % 7 + 7) % 7]},
        visit_week};
    const tg_feed_table exceptions = {
        "calendar_dates.txt", true, 3, {"service_id", "date", "exception_type"}, visit_exception};
    TG_TRY(tg_read_feed_table(feed, &weeks));
    return tg_read_feed_table(feed, &exceptions);
}

bool tg_service_runs(const tg_feed *feed, const char *id) {
    uint32_t service = tg_find_name(&feed->services, id);
    return !feed->has_day || (service != TG_NOT_FOUND && feed->service_runs[service]);
}

const char *tg_describe_calendar(const tg_feed *feed, char text[TG_CALENDAR_TEXT]) {
    const tg_clock days = {.unit = 1, .second = 1, .style = TG_TIME_DAY};
    char first[TG_TIME_TEXT], last[TG_TIME_TEXT];
    if (feed->first_day > feed->last_day)
        return "the feed has no calendar";
    snprintf(text, TG_CALENDAR_TEXT, "the calendar runs from %s to %s",
             tg_format_time(&days, feed->first_day * TG_DAY_SECONDS, first),
             tg_format_time(&days, feed->last_day * TG_DAY_SECONDS, last));
    return text;
}
