/* The part of a comparison that needs no statistics: statuses, answers and circumstances. */
#ifndef TG_COMPARE_OUTCOME_H
#define TG_COMPARE_OUTCOME_H

#include "harness/compare/comparison.h"

/* Sets the finding's change and reason. TG_CHANGE_INCONCLUSIVE means that its times will decide. */
void tg_judge_outcome(tg_comparison *comparison, tg_finding *finding);

/* Whether the good repeats of `after` give another answer than those of `before`. */
bool tg_answer_changed(const tg_cell *before, const tg_cell *after);
/* False for a heuristic or partial answer, which may change without being wrong. */
bool tg_is_exact(const tg_cell *cell);

#endif
