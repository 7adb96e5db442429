/* From a job's result to a line in the run folder. */
#include "core/files.h"
#include "core/memory.h"
#include "harness/run/schedule/scheduler.h"
#include "harness/run/validate/judge.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Takes the record off the end of the file, which leaves the answer. */
static tg_status split_result(const char *path, json_t **record) {
    *record = NULL;
    int file = open(path, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return tg_fail_errno(path, "open");
    size_t size = (size_t)TG_MAX(lseek(file, 0, SEEK_END), 0);
    char *bytes = size > 1 ? mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
    const char *split = bytes != MAP_FAILED ? memrchr(bytes, '\n', size - 1) : NULL;
    if (split)
        *record = json_loadb(split, size - (size_t)(split - bytes), 0, NULL);
    tg_status status = TG_OK;
    if (!split || tg_record_status(*record) == TG_RUN_PENDING)
        status = tg_fail(TG_BAD_INPUT, "%s: a job's result came back damaged", path);
    else if (ftruncate(file, split - bytes) != 0 || (split > bytes && fdatasync(file) != 0))
        status = tg_fail_errno(path, "write");
    if (bytes != MAP_FAILED)
        munmap(bytes, size);
    close(file);
    return status;
}

static void note_failure(tg_cell_state *state, tg_run_status status) {
    if (state->failure == TG_RUN_OK)
        state->failure = status;
    if (state->failure != TG_RUN_OK)
        state->left = 0;
}

static tg_status keep_warmup(tg_scheduler *scheduler, tg_cell_state *state, const char *answer,
                             json_t *record) {
    if (tg_record_status(record) == TG_RUN_OK) {
        char *kept = tg_answer_path(scheduler->store.path, state->cell->id);
        tg_status status = kept ? TG_OK : TG_OVER_LIMIT;
        if (kept && rename(answer, kept) != 0)
            status = tg_fail_errno(kept, "write");
        free(kept);
        TG_TRY(status);
    }
    TG_TRY(tg_append_record(&scheduler->store, record));
    json_decref(state->cell->warmup);
    state->cell->warmup = json_incref(record);
    return TG_OK;
}

static bool repeats_warmup(const tg_cell *cell, const json_t *record, const char *field) {
    return strcmp(tg_text_at(record, field, ""), tg_text_at(cell->warmup, field, "")) == 0;
}

static tg_status check_repeat(const tg_scheduler *scheduler, const tg_cell_state *state,
                              const char *answer, json_t *record) {
    const tg_cell *cell = state->cell;
    if (repeats_warmup(cell, record, "digest") && repeats_warmup(cell, record, "output_digest"))
        return TG_OK;
    if (tg_answers_as(cell, "exact"))
        tg_set_record_status(record, TG_RUN_WRONG, "its answer differs from that of its warm-up");
    if (!tg_answers_as(cell, "heuristic") || !state->reference)
        return TG_OK;
    json_t *verdict;
    TG_TRY(tg_judge_heuristic(scheduler->store.path, state->reference, cell, answer, &verdict));
    if (tg_is_wrong(verdict))
        tg_set_record_status(record, TG_RUN_WRONG, tg_text_at(verdict, "reason", ""));
    json_decref(verdict);
    return TG_OK;
}

static tg_status append_repeat(tg_scheduler *scheduler, tg_cell_state *state, size_t repeat,
                               const json_t *record) {
    TG_TRY(tg_append_record(&scheduler->store, record));
    state->recorded[repeat] = true;
    note_failure(state, tg_record_status(record));
    return TG_OK;
}

static tg_status keep_repeat(tg_scheduler *scheduler, const tg_job *job, const char *answer,
                             json_t *record) {
    const json_t *warmup = job->state->cell->warmup;
    json_t *instructions = json_object_get(warmup, "instructions");
    if (json_is_null(instructions))
        tg_set_unavailable(record, "instructions",
                           tg_text_at(json_object_get(warmup, "unavailable"), "instructions", ""));
    else if (instructions)
        json_object_set(record, "instructions", instructions);
    if (tg_record_status(record) == TG_RUN_OK)
        TG_TRY(check_repeat(scheduler, job->state, answer, record));
    if (tg_record_status(record) == TG_RUN_WRONG)
        tg_hold_back(scheduler, job->state);
    return append_repeat(scheduler, job->state, job->repeat, record);
}

tg_status tg_collect_result(tg_scheduler *scheduler, const tg_job *job) {
    TG_TRY(tg_check_stamps(scheduler, job->state));
    char *path = tg_result_path(scheduler, job);
    if (!path)
        return TG_OVER_LIMIT;
    json_t *record;
    tg_status status = split_result(path, &record);
    if (status == TG_OK)
        status = job->repeat == 0 ? keep_warmup(scheduler, job->state, path, record)
                                  : keep_repeat(scheduler, job, path, record);
    if (status == TG_OK) {
        job->state->left -= job->state->left > 0;
        if (tg_record_status(record) != TG_RUN_OK)
            job->state->left = 0;
        tg_show_result(scheduler, job, record);
    }
    unlink(path);
    json_decref(record);
    free(path);
    return status;
}

/* A warm-up that failed would only fail again, and one that took hours need not be repeated. */
static tg_status count_warmup_as_first(tg_scheduler *scheduler, tg_cell_state *state) {
    const tg_cell *cell = state->cell;
    bool wrong = tg_is_wrong(cell->verdict), failed = tg_record_status(cell->warmup) != TG_RUN_OK;
    bool counts = state->judged && (wrong || json_is_false(json_object_get(cell->plan, "warmup")));
    if (!cell->warmup || state->recorded[1] || !(failed || counts))
        return TG_OK;
    json_t *record = json_deep_copy(cell->warmup);
    json_object_set_new(record, "repeat", json_integer(1));
    if (wrong)
        tg_set_record_status(record, TG_RUN_WRONG, tg_text_at(cell->verdict, "reason", ""));
    tg_status status = append_repeat(scheduler, state, 1, record);
    json_decref(record);
    return status;
}

tg_status tg_settle_cell(tg_scheduler *scheduler, tg_cell_state *state) {
    const tg_cell *cell = state->cell;
    TG_TRY(count_warmup_as_first(scheduler, state));
    if (tg_is_wrong(cell->verdict))
        note_failure(state, TG_RUN_WRONG);
    char reason[64];
    snprintf(reason, sizeof reason, "an earlier run's status was %s",
             tg_run_status_name(state->failure));
    for (size_t repeat = 1; state->failure != TG_RUN_OK && repeat <= cell->repeats; repeat++) {
        if (state->recorded[repeat])
            continue;
        json_t *record = tg_new_record(cell->plan, repeat);
        if (!record)
            return TG_OVER_LIMIT;
        tg_set_record_status(record, TG_RUN_SKIPPED, tg_text_at(cell->plan, "gap", reason));
        tg_status status = append_repeat(scheduler, state, repeat, record);
        json_decref(record);
        TG_TRY(status);
    }
    return TG_OK;
}
