/* What the search has ruled out. A nogood says of a key, a place and a need, that no path reaches
 * it by some arrival without one of a few tokens. A token stands for a vertex or a colour. */
#ifndef TG_MOTIF_NOGOODS_H
#define TG_MOTIF_NOGOODS_H

#include "core/status.h"

#include <stddef.h>
#include <stdint.h>

/* The tokens that the current path holds, each in one of 64 seats. Tokens count from 1. */
typedef struct tg_tokens {
    uint8_t *seat_of; /* per token, its seat plus 1, or 0 */
    uint32_t in_seat[64];
    uint64_t signature; /* bit (token % 64) of each */
} tg_tokens;

/* No path reaches the key by this arrival, because of the tokens in these seats. */
typedef struct tg_verdict {
    uint32_t arrival;
    uint64_t seats;
} tg_verdict;

/* Starts zeroed. Forgets everything when it grows beyond a few hundred megabytes. */
typedef struct tg_nogoods {
    struct tg_nogood_list *table;
    uint32_t *pool;
    size_t table_size, key_count, pool_size, pool_capacity;
    uint64_t steps; /* nogoods looked at */
} tg_nogoods;

/* The furthest-reaching nogood of a key (not 0) whose tokens are all held, or else a zeroed one. */
tg_verdict tg_motif_recall_nogood(tg_nogoods *nogoods, uint64_t key, const tg_tokens *tokens);
tg_status tg_motif_learn_nogood(tg_nogoods *nogoods, uint64_t key, const tg_tokens *tokens,
                                tg_verdict verdict);
/* Releases the memory and leaves the store empty. */
void tg_motif_forget_nogoods(tg_nogoods *nogoods);

#endif
