/* A GTFS feed while it is read. Messages in this folder start with "file:line" within the feed. */
#ifndef TG_LOAD_GTFS_FEED_H
#define TG_LOAD_GTFS_FEED_H

#include "core/load/draft.h"
#include "core/load/input/input.h"

#define TG_NO_TIME (-1)
#define TG_NOT_FOUND TG_NO_VERTEX

typedef struct tg_stop {
    uint32_t name, parent;      /* in stop_names and in stop_ids */
    double latitude, longitude; /* NaN if not given */
    bool is_listed, is_station;
    uint32_t place;   /* the stop that stands for it and the others of its vertex */
    tg_vertex vertex; /* of a place that a trip calls at */
    bool shares_name; /* with another place */
} tg_stop;

/* A row of stop_times.txt. */
typedef struct tg_call {
    uint32_t trip, sequence;
    tg_vertex vertex;
    int32_t arrival, departure; /* seconds, or TG_NO_TIME */
    double distance;            /* NaN if not given */
    uint64_t line;
} tg_call;

typedef struct tg_frequency {
    uint32_t trip;
    int32_t start, end, headway;
} tg_frequency;

typedef struct tg_feed {
    const tg_input *input;
    tg_draft *draft;
    bool skips;

    int64_t day; /* the service date, counted from 1970 */
    bool has_day;
    int64_t first_day, last_day; /* of any service */
    tg_names services;
    bool *service_runs;
    size_t service_capacity;

    tg_names stop_ids, stop_names;
    tg_stop *stop;
    size_t stop_capacity;

    tg_names trips;
    bool *trip_runs;
    size_t trip_capacity;
    tg_call *call; /* of the trips that run */
    size_t call_count, call_capacity;
    tg_frequency *frequency;
    size_t frequency_count, frequency_capacity;
} tg_feed;

enum {
    TG_MOST_FEED_COLUMNS = 6,
    TG_CALENDAR_TEXT = 128
};

typedef struct tg_feed_table {
    const char *name;
    bool is_optional;
    size_t required; /* so many of the columns must be there and filled in */
    const char *column[TG_MOST_FEED_COLUMNS];
    /* `value` follows `column`, with "" for what is missing. */
    tg_status (*visit)(tg_feed *feed, const char *const *value, uint64_t line);
} tg_feed_table;

tg_status tg_read_feed_table(tg_feed *feed, const tg_feed_table *table);
/* Passes a failure on with its place, or with --skip-bad-rows counts bad input and goes on. */
tg_status tg_judge_feed_row(tg_feed *feed, tg_status status, const char *file, uint64_t line);
tg_status tg_parse_feed_integer(const char *column, const char *text, uint32_t least, uint32_t most,
                                uint32_t *value);
/* NaN for an empty or malformed value, which only ever refines a choice. */
double tg_parse_feed_real(const char *text);

/* Reads --date and both calendars. */
tg_status tg_read_services(tg_feed *feed);
bool tg_service_runs(const tg_feed *feed, const char *service);
const char *tg_describe_calendar(const tg_feed *feed, char text[TG_CALENDAR_TEXT]);

tg_status tg_read_stops(tg_feed *feed);
/* Adds the stop's vertex to the graph if it is new. */
tg_status tg_vertex_of_stop(tg_feed *feed, const char *id, tg_vertex *vertex);
tg_status tg_add_stop_aliases(tg_feed *feed);

/* Turns the calls into the graph's rows: one for each hop of each run of a trip. */
tg_status tg_add_hops(tg_feed *feed);

#endif
