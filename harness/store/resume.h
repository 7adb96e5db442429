/* Whether a plan may go on in a folder that an earlier plan made. */
#ifndef TG_RESUME_H
#define TG_RESUME_H

#include "harness/store/record.h"

/* TG_BAD_INPUT if not, with a message that completes "the folder was made ...". */
tg_status tg_check_resumable(json_t *manifest, json_t *plan);
/* Adds the plan's cells to the manifest, in the config's order, and renews the paths in those that
 * it already has. */
tg_status tg_join_plans(json_t *manifest, json_t *plan);

#endif
