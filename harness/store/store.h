/* Writing a run folder, so that no interruption loses or doubles a record. */
#ifndef TG_STORE_H
#define TG_STORE_H

#include "harness/store/record.h"

typedef struct tg_store {
    char *path;
    json_t *manifest;        /* as stored: the plan, joined with any earlier parts of it */
    int lock, runs, warmups; /* private */
} tg_store;

/* Makes the folder, or resumes it and drops a torn last line. It is locked until it is closed or
 * the process dies. TG_BAD_INPUT if it is in use, holds other files, or was made by another config,
 * other binaries, other data or another machine. `plan` comes from tg_make_plan. */
tg_status tg_open_store(const char *path, json_t *plan, tg_store *store);
/* Accepts a zeroed store. */
void tg_close_store(tg_store *store);

/* Writes store->manifest again, after a change to it. */
tg_status tg_save_manifest(const tg_store *store);
/* Replaces one of the folder's JSON files, whole or not at all. */
tg_status tg_save_document(const tg_store *store, const char *name, const json_t *value);
/* Appends a whole line or nothing, and syncs it: to warmups.jsonl if "repeat" is 0. */
tg_status tg_append_record(const tg_store *store, const json_t *record);

/* Renames a run folder, if there is one, to the first free one of PATH.1, PATH.2... */
tg_status tg_set_folder_aside(const char *path);

#endif
