/* A CSV file of a paper's figures. */
#ifndef TG_PUBLISHED_H
#define TG_PUBLISHED_H

#include "harness/report/query/study.h"

/* The path of a file that a config names. */
const char *tg_beside(tg_pool *pool, const char *config_path, const char *name);
/* Beside the config, else in the shipped paper/ folder. NULL if it is in neither. */
const char *tg_find_published(tg_pool *pool, const char *config_path, const char *name);
/* Fails unless there is a `source` column, filled on every line. */
tg_status tg_read_published(tg_pool *pool, const char *path, tg_sheet *sheet);

#endif
