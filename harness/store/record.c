#include "harness/store/record.h"

#include "core/files.h"
#include "core/json.h"
#include "core/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <xxhash.h>

static const char *const status_names[] = {"ok",    "timeout",     "memory",  "crash",
                                           "wrong", "unsupported", "skipped", "pending"};
/* Every record has these, if only as null. */
static const char *const measurements[] = {
    "cpus",     "wall_seconds", "load_seconds",   "solve_seconds",   "phases",
    "counters", "events",       "peak_rss_bytes", "peak_heap_bytes", "digest"};

const char *tg_run_status_name(tg_run_status status) {
    return status_names[status];
}

tg_run_status tg_record_status(const json_t *record) {
    const char *name = tg_text_at(record, "status", "");
    for (tg_run_status status = TG_RUN_OK; status < TG_RUN_PENDING; status++)
        if (strcmp(name, status_names[status]) == 0)
            return status;
    return TG_RUN_PENDING;
}

json_t *tg_new_record(const json_t *cell, size_t repeat) {
    static const char *const identity[] = {"case",   "experiment", "dataset", "synthetic",
                                           "method", "options",    "threads", "host"};
    json_t *record =
        json_pack("{si ss}", "schema", TG_RUN_SCHEMA, "cell", tg_text_at(cell, "id", ""));
    for (size_t i = 0; i < TG_COUNT_OF(identity); i++)
        json_object_set(record, identity[i], json_object_get(cell, identity[i]));
    json_object_update_new(
        record, json_pack("{sI sn sn}", "repeat", (json_int_t)repeat, "status", "reason"));
    for (size_t i = 0; i < TG_COUNT_OF(measurements); i++)
        json_object_set_new(record, measurements[i], json_null());
    if (json_object_set_new(record, "unavailable", json_object()) == 0)
        return record;
    json_decref(record);
    tg_set_message("out of memory");
    return NULL;
}

void tg_set_unavailable(json_t *record, const char *field, const char *reason) {
    json_object_set_new(record, field, json_null());
    json_object_set_new(json_object_get(record, "unavailable"), field, tg_json_text(reason));
}

void tg_set_record_status(json_t *record, tg_run_status status, const char *reason) {
    json_t *unavailable = json_object_get(record, "unavailable");
    for (size_t i = 0; i < TG_COUNT_OF(measurements); i++)
        if (json_is_null(json_object_get(record, measurements[i])) &&
            !json_object_get(unavailable, measurements[i]))
            tg_set_unavailable(record, measurements[i],
                               reason ? reason : "the program does not report it");
    json_object_set_new(record, "reason", tg_json_text(reason));
    json_object_set_new(record, "status", json_string(status_names[status]));
}

bool tg_record_number(const json_t *record, const char *path, double *value) {
    const json_t *whole = json_object_get(record, path);
    if (json_is_number(whole)) {
        *value = json_number_value(whole);
        return true;
    }
    for (const char *dot = strchr(path, '.'); dot; dot = strchr(dot + 1, '.')) {
        const json_t *inner = json_object_getn(record, path, (size_t)(dot - path));
        if (inner && tg_record_number(inner, dot + 1, value))
            return true;
    }
    return false;
}

const char *tg_text_at(const json_t *object, const char *key, const char *fallback) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : fallback;
}

size_t tg_json_count(const json_t *object, const char *key) {
    json_int_t count = json_integer_value(json_object_get(object, key));
    return count > 0 ? (size_t)count : 0;
}

json_t *tg_json_now(void) {
    char text[32];
    struct tm parts;
    time_t now = time(NULL);
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    return json_string(text);
}

tg_status tg_json_id(const json_t *value, char id[TG_ID_TEXT]) {
    char *text = json_dumps(value, JSON_COMPACT | JSON_SORT_KEYS | JSON_ENCODE_ANY);
    if (!text)
        return tg_fail(TG_OVER_LIMIT, "out of memory");
    snprintf(id, TG_ID_TEXT, "%016" PRIx64, (uint64_t)XXH3_64bits(text, strlen(text)));
    free(text);
    return TG_OK;
}

tg_status tg_cell_id(const json_t *cell, char id[TG_ID_TEXT]) {
    json_t *key = json_pack("[O? O? O? O? O?]", json_object_get(cell, "experiment"),
                            json_object_get(cell, "dataset"), json_object_get(cell, "method"),
                            json_object_get(cell, "options"), json_object_get(cell, "threads"));
    tg_status status = tg_json_id(key, id);
    json_decref(key);
    return status;
}

tg_status tg_case_id(const json_t *cell, json_t *options, char id[TG_ID_TEXT]) {
    json_t *key = json_pack("[O? O? O?]", json_object_get(cell, "experiment"),
                            json_object_get(cell, "dataset"), options);
    tg_status status = tg_json_id(key, id);
    json_decref(key);
    return status;
}

tg_status tg_read_json(const char *path, json_t **value) {
    char *text;
    size_t size;
    *value = NULL;
    TG_TRY(tg_read_file(path, &text, &size));
    json_error_t error;
    *value = json_loadb(text, size, 0, &error);
    free(text);
    return *value ? TG_OK : tg_fail(TG_BAD_INPUT, "%s:%d: %s", path, error.line, error.text);
}

tg_status tg_write_json(const char *path, const json_t *value) {
    tg_output output;
    TG_TRY(tg_open_output(path, &output));
    bool written = json_dumpf(value, output.file, JSON_INDENT(1) | JSON_REAL_PRECISION(15)) == 0 &&
                   fputc('\n', output.file) != EOF && fflush(output.file) == 0;
    if (written)
        fsync(fileno(output.file));
    return tg_close_output(&output, written ? TG_OK : tg_fail_errno(path, "write"));
}
