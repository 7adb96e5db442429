/* The fast method's bounded search: a DFS from a candidate back through the stream's arrivals,
 * steered by the guide's states, that remembers why it failed. It lets vertices (and a rainbow's
 * colours) repeat until one spoils a whole walk, and only then gives that one a token, which a
 * path can hold once: decremental state-space relaxation (Righini and Salani 2008). Failures thus
 * depend on few tokens, and what was learned on one path holds on many others. */
#ifndef TG_MOTIF_SEARCH_H
#define TG_MOTIF_SEARCH_H

#include "algorithms/motif/fast/nogoods.h"
#include "algorithms/motif/fast/stream.h"

typedef enum tg_search_result {
    TG_SEARCH_REFUTED,
    TG_SEARCH_FOUND,
    TG_SEARCH_STOPPED, /* at the limit of steps; what it has learned stays */
} tg_search_result;

/* For one pass of a stream. Set `stream` and zero the rest. */
typedef struct tg_search {
    const tg_stream *stream;
    uint64_t steps;

    /* The rest is private. */
    uint64_t step_limit;
    tg_status status;
    tg_nogoods nogoods;
    tg_tokens tokens;
    struct tg_place_notes *notes;
    uint32_t *colour_token; /* 0 for none */
    uint32_t *failed;       /* a stack of the places that have a bit set in their notes */
    size_t token_count, token_capacity, place_count, place_capacity, failed_count, failed_capacity;
    uint32_t place[TG_MOTIF_MAX_SIZE];  /* the walk */
    uint32_t colour[TG_MOTIF_MAX_SIZE]; /* what each position gives a rainbow, or 0 */
    tg_edge edge[TG_MOTIF_MAX_SIZE];
} tg_search;

/* Looks for a match that ends with the candidate, until search->steps passes `step_limit`. One
 * that is found is in search->edge. */
tg_status tg_motif_search_candidate(tg_search *search, uint32_t candidate, uint64_t step_limit,
                                    tg_search_result *result);
void tg_motif_free_search(tg_search *search);

#endif
