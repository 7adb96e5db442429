/* What `tgbench run` prints: the plan before, and the table after. */
#ifndef TG_RUN_SUMMARY_H
#define TG_RUN_SUMMARY_H

#include "harness/store/folder.h"

/* "experiment: data set, method, options, threads" of a planned cell, as a new string. */
json_t *tg_cell_title(const json_t *cell);

void tg_print_plan(const json_t *plan);
/* Time, memory and speed-up of each case that has a cell in the plan. */
tg_status tg_print_results(const tg_run_folder *folder, const json_t *plan);

#endif
