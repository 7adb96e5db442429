/* Laying out an old run by a newer config. */
#ifndef TG_REVISE_H
#define TG_REVISE_H

#include "core/status.h"

#include <jansson.h>

/* Checks the `report` keys of the config and of those that it includes by path, and puts them in
 * place of the manifest's, in memory. Adds to *matched the experiments that both have. */
tg_status tg_revise_report_keys(json_t *manifest, const char *config_path, size_t *matched);

#endif
