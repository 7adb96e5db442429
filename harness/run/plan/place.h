/* Where the expansion of the configs has got to. */
#ifndef TG_PLACE_H
#define TG_PLACE_H

#include "harness/run/plan/planner.h"

/* The loops that make a cell, outermost first. Their counters are its "position". */
enum {
    TG_AT_ENTRY,
    TG_AT_GRAPH,
    TG_AT_CASE,
    TG_AT_METHOD,
    TG_AT_VARIANT,
    TG_AT_ALLOCATOR,
    TG_AT_THREADS,
    TG_PLACE_LOOPS
};

typedef struct tg_place {
    tg_planner *planner;
    const tg_config *config;
    const char *experiment;
    json_t *aliases;                  /* the experiment's */
    const tg_planned_method *methods; /* likewise */
    size_t method_count;
    json_t *expect; /* a digest, a list of them, or NULL */
    size_t depth;   /* of fallbacks */
    size_t cases;   /* so far in the run, which chooses the host */
    const tg_source *source;
    json_t *case_options;
    size_t at[TG_PLACE_LOOPS];
} tg_place;

/* Adds a draft for each variant, allocator and thread count of the method at this place. */
tg_status tg_add_drafts(tg_place *place, const tg_settings *inherited);

#endif
