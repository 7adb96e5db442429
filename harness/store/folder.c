#include "harness/store/folder.h"

#include "core/files.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

static tg_status check_schema(const json_t *value) {
    size_t schema = tg_json_count(value, "schema");
    if (schema > TG_RUN_SCHEMA)
        return tg_fail(TG_BAD_INPUT, "schema %zu is from a newer tgbench; this one reads up to %d",
                       schema, TG_RUN_SCHEMA);
    return schema ? TG_OK : tg_fail(TG_BAD_INPUT, "no schema number: not written by tgbench");
}

static tg_status read_document(const char *folder, const char *name, bool needed, json_t **value) {
    char *path = tg_format("%s/%s", folder, name);
    if (!path)
        return TG_OVER_LIMIT;
    tg_status status = needed || tg_is_file(path) ? tg_read_json(path, value) : TG_OK;
    if (status == TG_OK && *value && check_schema(*value) != TG_OK)
        status = tg_explain(TG_BAD_INPUT, "%s", path);
    free(path);
    return status;
}

/* Ids become file names, so one from a folder of unknown origin must be only an id. */
static bool is_id(const char *text) {
    return *text && text[strspn(text, "0123456789abcdefghijklmnopqrstuvwxyz-_")] == '\0';
}

static tg_status add_cell(tg_run_folder *folder, json_t *plan, const char *id) {
    if (!is_id(id) || tg_find_cell(folder, id))
        return tg_fail(TG_BAD_INPUT, "the cell id '%s' is malformed or repeated", id);
    TG_TRY(TG_RESERVE(folder->cells, folder->cell_capacity, folder->cell_count + 1));
    json_t *manifest = folder->manifest, *options = json_object_get(plan, "options");
    json_t *case_options = json_object_get(plan, "case_options");
    const char *host = tg_text_at(plan, "host", "");
    json_t *machine = json_object_get(json_object_get(manifest, "hosts"), host);
    json_object_set_new(folder->positions, id, json_integer((json_int_t)folder->cell_count));
    tg_cell *cell = &folder->cells[folder->cell_count++];
    *cell = (tg_cell){
        .id = id,
        .case_id = tg_text_at(plan, "case", id),
        .experiment = tg_text_at(plan, "experiment", ""),
        .dataset = tg_text_at(plan, "dataset", ""),
        .method = tg_text_at(plan, "method", ""),
        .host = host,
        .command = tg_text_at(plan, "shown_command", ""),
        .options = options,
        .case_options = case_options ? case_options : options,
        .threads = (int)tg_json_count(plan, "threads"),
        .repeats = tg_json_count(plan, "repeats"),
        .synthetic = json_is_true(json_object_get(plan, "synthetic")),
        .plan = json_incref(plan),
        .records = json_array(),
        .verdict = json_object_get(json_object_get(folder->verdicts, "cells"), id),
        .graph =
            json_object_get(json_object_get(manifest, "graphs"), tg_text_at(plan, "graph", "")),
        .machine = machine ? machine : json_object_get(manifest, "machine"),
    };
    return cell->records && tg_find_cell(folder, id) ? TG_OK
                                                     : tg_fail(TG_OVER_LIMIT, "out of memory");
}

/* Records that other tools wrote may have only the documented names, and no ids. */
static tg_status give_ids(json_t *record) {
    char id[TG_ID_TEXT];
    if (!tg_text_at(record, "cell", NULL)) {
        TG_TRY(tg_cell_id(record, id));
        json_object_set_new(record, "cell", json_string(id));
    }
    if (tg_text_at(record, "case", NULL))
        return TG_OK;
    TG_TRY(tg_case_id(record, json_object_get(record, "options"), id));
    json_object_set_new(record, "case", json_string(id));
    return TG_OK;
}

static tg_status add_record(tg_run_folder *folder, json_t *record, bool warmup) {
    TG_TRY(check_schema(record));
    if (tg_record_status(record) == TG_RUN_PENDING)
        return tg_fail(TG_BAD_INPUT, "the record has no known status");
    TG_TRY(give_ids(record));
    const char *id = tg_text_at(record, "cell", "");
    if (!tg_find_cell(folder, id))
        TG_TRY(add_cell(folder, record, id));
    tg_cell *cell = tg_find_cell(folder, id);
    if (warmup) {
        json_decref(cell->warmup);
        cell->warmup = json_incref(record);
        return TG_OK;
    }
    size_t place = json_array_size(cell->records), repeat = tg_json_count(record, "repeat");
    while (place > 0 && tg_json_count(json_array_get(cell->records, place - 1), "repeat") > repeat)
        place--;
    return json_array_insert(cell->records, place, record) == 0
               ? TG_OK
               : tg_fail(TG_OVER_LIMIT, "out of memory");
}

static tg_status read_lines(tg_run_folder *folder, const char *path, FILE *file, bool warmup) {
    tg_status status = TG_OK;
    char *line = NULL;
    size_t capacity = 0;
    ssize_t length;
    for (size_t number = 1; status == TG_OK && (length = getline(&line, &capacity, file)) > 0;
         number++) {
        json_error_t error;
        json_t *record = json_loadb(line, (size_t)length, 0, &error);
        bool torn = line[length - 1] != '\n', blank = line[0] == '\n';
        if (record)
            status = add_record(folder, record, warmup);
        else if (!torn && !blank)
            status = tg_fail(TG_BAD_INPUT, "%s", error.text);
        if (status != TG_OK)
            tg_prefix_message("%s:%zu", path, number);
        json_decref(record);
    }
    free(line);
    return status == TG_OK && ferror(file) ? tg_fail_errno(path, "read") : status;
}

static tg_status read_records(tg_run_folder *folder, const char *name, bool warmup) {
    char *path = tg_format("%s/%s", folder->path, name);
    if (!path)
        return TG_OVER_LIMIT;
    tg_status status = TG_OK;
    if (tg_is_file(path)) {
        FILE *file = fopen(path, "re");
        status = file ? read_lines(folder, path, file, warmup) : tg_fail_errno(path, "open");
        if (file)
            fclose(file);
    }
    free(path);
    return status;
}

/* Which status speaks for a cell whose records differ. */
static int precedence(tg_run_status status) {
    switch (status) {
    case TG_RUN_PENDING:
        return 0;
    case TG_RUN_SKIPPED:
        return 1;
    case TG_RUN_OK:
        return 2;
    case TG_RUN_WRONG:
        return 4;
    default:
        return 3;
    }
}

bool tg_is_wrong(const json_t *verdict) {
    return strcmp(tg_text_at(verdict, "verdict", ""), "wrong") == 0;
}

static void sum_up(tg_cell *cell) {
    cell->reason = tg_text_at(cell->plan, "gap", "");
    cell->status = *cell->reason ? TG_RUN_SKIPPED : TG_RUN_PENDING;
    cell->complete = json_array_size(cell->records) >= cell->repeats;
    size_t i;
    json_t *record;
    json_array_foreach(cell->records, i, record) {
        if (precedence(tg_record_status(record)) > precedence(cell->status)) {
            cell->status = tg_record_status(record);
            cell->reason = tg_text_at(record, "reason", "");
        }
    }
    if (tg_is_wrong(cell->verdict)) {
        cell->status = TG_RUN_WRONG;
        cell->reason = tg_text_at(cell->verdict, "reason", "");
    }
}

static tg_status read_folder(tg_run_folder *folder) {
    if (!tg_is_run_folder(folder->path))
        return tg_fail(TG_BAD_INPUT, "%s: not a run folder: %s", folder->path,
                       tg_is_folder(folder->path) ? "it has no manifest.json" : "no such folder");
    TG_TRY(read_document(folder->path, "manifest.json", true, &folder->manifest));
    TG_TRY(read_document(folder->path, "verdicts.json", false, &folder->verdicts));
    size_t i;
    json_t *plan;
    json_array_foreach(json_object_get(folder->manifest, "cells"), i, plan) {
        tg_status status = add_cell(folder, plan, tg_text_at(plan, "id", ""));
        if (status != TG_OK)
            return tg_explain(status, "%s/manifest.json", folder->path);
    }
    TG_TRY(read_records(folder, "runs.jsonl", false));
    TG_TRY(read_records(folder, "warmups.jsonl", true));
    for (i = 0; i < folder->cell_count; i++)
        sum_up(&folder->cells[i]);
    return TG_OK;
}

bool tg_is_run_folder(const char *path) {
    char *manifest = tg_format("%s/manifest.json", path);
    bool found = manifest && tg_is_file(manifest);
    free(manifest);
    return found;
}

tg_status tg_read_run_folder(const char *path, tg_run_folder *folder) {
    *folder = (tg_run_folder){.path = tg_format("%s", path), .positions = json_object()};
    tg_status status = folder->path ? read_folder(folder) : TG_OVER_LIMIT;
    if (status != TG_OK)
        tg_free_run_folder(folder);
    return status;
}

void tg_free_run_folder(tg_run_folder *folder) {
    for (size_t i = 0; i < folder->cell_count; i++) {
        json_decref(folder->cells[i].plan);
        json_decref(folder->cells[i].records);
        json_decref(folder->cells[i].warmup);
    }
    free(folder->cells);
    free(folder->path);
    json_decref(folder->manifest);
    json_decref(folder->positions);
    json_decref(folder->verdicts);
    *folder = (tg_run_folder){0};
}

tg_cell *tg_find_cell(const tg_run_folder *folder, const char *id) {
    const json_t *position = json_object_get(folder->positions, id);
    return position ? &folder->cells[json_integer_value(position)] : NULL;
}

size_t tg_cell_samples(const tg_cell *cell, const char *field, double *values) {
    size_t count = 0;
    for (size_t i = 0; cell->status == TG_RUN_OK && i < json_array_size(cell->records); i++) {
        const json_t *record = json_array_get(cell->records, i);
        if (tg_record_status(record) == TG_RUN_OK &&
            tg_record_number(record, field, &values[count]))
            count++;
    }
    return count;
}

char *tg_answer_path(const char *folder, const char *cell_id) {
    return tg_format("%s/answers/%s.tsv", folder, cell_id);
}
