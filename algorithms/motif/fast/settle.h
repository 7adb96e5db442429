/* The fast method's last resort: the streaming sieve. It keeps a sum for each candidate, so the
 * first sum that is not zero gives the optimum time, with no binary search. */
#ifndef TG_MOTIF_SETTLE_H
#define TG_MOTIF_SETTLE_H

#include "algorithms/motif/fast/circuit.h"
#include "algorithms/motif/sweep.h"

/* Offers the answer a match for the first of the candidates that has one. O(2^k k m) time. */
tg_status tg_motif_sieve_candidates(const tg_stream *stream, const tg_ends *candidates,
                                    tg_workspace *workspace, tg_motif_answer *answer);

/* About how many multiplications that would take. O(m) time. */
tg_status tg_motif_estimate_sieve(const tg_stream *stream, const tg_ends *candidates,
                                  double *multiplications);

tg_status tg_motif_add_end(tg_ends *ends, uint32_t arrival);

#endif
