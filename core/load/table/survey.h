/* The steps of tg_find_layout(). */
#ifndef TG_LOAD_SURVEY_H
#define TG_LOAD_SURVEY_H

#include "core/load/table/layout.h"

typedef struct tg_survey {
    const tg_sample *sample;
    tg_draft *draft;
    tg_layout *layout;
    tg_wishes wishes;
    const tg_sample_line *header; /* NULL if there is none */
    size_t first_row;             /* in the sample */
    bool is_konect, is_wu;
} tg_survey;

/* NULL past the sample's end. */
static inline const tg_sample_line *tg_line_at(const tg_survey *file, size_t index) {
    return index < file->sample->count ? &file->sample->line[index] : NULL;
}

/* The first line from `index` on that could be a row, or NULL. */
const tg_sample_line *tg_next_row(const tg_survey *file, size_t index);

/* Gives each role its column and settles the widths. What the file leaves open is refused. */
tg_status tg_assign_columns(tg_survey *file);

#endif
