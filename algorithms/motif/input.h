/* Reading the motif problem's options and queries. */
#ifndef TG_MOTIF_INPUT_H
#define TG_MOTIF_INPUT_H

#include "algorithms/motif/palette.h"
#include "algorithms/motif/problem.h"
#include "core/problem.h"

/* The setting that methods see, and what it points into. */
typedef struct tg_motif_input {
    tg_motif_setting setting;
    tg_palette palette;
    tg_time *delay;
} tg_motif_input;

extern const tg_option tg_motif_options[];

/* The problem's open() and release_task(); task->setting is a tg_motif_input. */
tg_status tg_motif_open(const tg_run *run, tg_task *task);
void tg_motif_release(tg_task *task);

#endif
