/* Deciding from their answers which of a case's cells may be timed. */
#ifndef TG_JUDGE_H
#define TG_JUDGE_H

#include "harness/store/folder.h"

/* "exact", "heuristic" or "partial": as the config says, or else the cell's warm-up. */
bool tg_answers_as(const tg_cell *cell, const char *kind);

/* Sets verdicts[id] (docs/results.md) for each of one case's cells whose warm-up finished.
 * *reference becomes a cell whose exact answer is accepted, or NULL. */
tg_status tg_judge_case(const char *folder, const tg_cell *cells, size_t count, json_t *verdicts,
                        const tg_cell **reference);

/* The verdict, a new object, on a heuristic's answer in the file at `path`. It may miss a match or
 * find a later one, but must not contradict the exact answer. */
tg_status tg_judge_heuristic(const char *folder, const tg_cell *reference, const tg_cell *cell,
                             const char *path, json_t **verdict);

/* A new string that shows where two cells' kept answers first differ. */
json_t *tg_first_difference(const char *folder, const tg_cell *cell, const tg_cell *other);

#endif
