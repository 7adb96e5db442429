#include "harness/store/store.h"

#include "core/files.h"
#include "core/memory.h"
#include "harness/store/folder.h"
#include "harness/store/resume.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static tg_status lock_folder(const char *path, int *lock) {
    *lock = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (*lock < 0)
        return tg_fail_errno(path, "open");
    if (flock(*lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return tg_fail(TG_BAD_INPUT, "%s is in use by another tgbench", path);
    return TG_OK;
}

/* An interrupted first attempt may have left a draft of the manifest. */
static tg_status check_unused(const char *path) {
    DIR *listing = opendir(path);
    if (!listing)
        return tg_fail_errno(path, "list");
    tg_status status = TG_OK;
    for (struct dirent *entry; status == TG_OK && (entry = readdir(listing));) {
        const char *name = entry->d_name;
        if (*name != '.' && !strstr(name, "manifest.json") && strcmp(name, "lost+found") != 0)
            status = tg_fail(TG_BAD_INPUT, "%s holds '%s' but is not a run folder; choose another",
                             path, name);
    }
    closedir(listing);
    return status;
}

static tg_status adopt_plan(tg_store *store, json_t *plan) {
    if (!tg_is_run_folder(store->path)) {
        store->manifest = json_incref(plan);
        return check_unused(store->path);
    }
    tg_run_folder folder;
    TG_TRY(tg_read_run_folder(store->path, &folder));
    store->manifest = json_incref(folder.manifest);
    tg_free_run_folder(&folder);
    if (tg_check_resumable(store->manifest, plan) != TG_OK) {
        char cause[1024];
        snprintf(cause, sizeof cause, "%s", tg_message());
        return tg_fail(TG_BAD_INPUT,
                       "%s was made %s; choose another --out, or set it aside with --fresh",
                       store->path, cause);
    }
    return tg_join_plans(store->manifest, plan);
}

/* Leaves the file empty or ending in a newline. A last record that lacks only that is kept, as
 * readers have already seen it. */
static bool mend_last_line(int file) {
    off_t size = lseek(file, 0, SEEK_END), start = size;
    for (char byte = 0; start > 0; start--) {
        if (pread(file, &byte, 1, start - 1) != 1)
            return false;
        if (byte == '\n')
            break;
    }
    if (start == size)
        return size >= 0;
    json_t *record = lseek(file, start, SEEK_SET) == start ? json_loadfd(file, 0, NULL) : NULL;
    bool whole = record != NULL;
    json_decref(record);
    return whole ? write(file, "\n", 1) == 1 : ftruncate(file, start) == 0;
}

static tg_status open_log(const tg_store *store, const char *name, int *file) {
    *file = openat(store->lock, name, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    if (*file >= 0 && mend_last_line(*file))
        return TG_OK;
    return tg_fail(TG_BAD_INPUT, "%s/%s: cannot open: %s", store->path, name, strerror(errno));
}

static tg_status open_store(tg_store *store, json_t *plan) {
    TG_TRY(tg_make_folders(store->path));
    TG_TRY(lock_folder(store->path, &store->lock));
    TG_TRY(adopt_plan(store, plan));
    TG_TRY(tg_save_manifest(store));
    TG_TRY(open_log(store, "runs.jsonl", &store->runs));
    TG_TRY(open_log(store, "warmups.jsonl", &store->warmups));
    fsync(store->lock);
    return TG_OK;
}

tg_status tg_open_store(const char *path, json_t *plan, tg_store *store) {
    *store = (tg_store){.path = tg_format("%s", path), .lock = -1, .runs = -1, .warmups = -1};
    tg_status status = store->path ? open_store(store, plan) : TG_OVER_LIMIT;
    if (status != TG_OK)
        tg_close_store(store);
    return status;
}

void tg_close_store(tg_store *store) {
    const int files[] = {store->runs, store->warmups, store->lock};
    for (size_t i = 0; store->path && i < TG_COUNT_OF(files); i++)
        if (files[i] >= 0)
            close(files[i]);
    json_decref(store->manifest);
    free(store->path);
    *store = (tg_store){0};
}

tg_status tg_save_document(const tg_store *store, const char *name, const json_t *value) {
    char *path = tg_format("%s/%s", store->path, name);
    tg_status status = path ? tg_write_json(path, value) : TG_OVER_LIMIT;
    free(path);
    return status;
}

tg_status tg_save_manifest(const tg_store *store) {
    return tg_save_document(store, "manifest.json", store->manifest);
}

static bool write_all(int file, const char *bytes, size_t size) {
    while (size > 0) {
        ssize_t written = write(file, bytes, size);
        if (written < 0 && errno != EINTR)
            return false;
        bytes += TG_MAX(written, 0);
        size -= (size_t)TG_MAX(written, 0);
    }
    return true;
}

tg_status tg_append_record(const tg_store *store, const json_t *record) {
    bool warmup = tg_json_count(record, "repeat") == 0;
    int file = warmup ? store->warmups : store->runs;
    char *line = json_dumps(record, JSON_COMPACT | JSON_REAL_PRECISION(15));
    if (!line)
        return tg_fail(TG_OVER_LIMIT, "out of memory");
    size_t length = strlen(line);
    line[length] = '\n';
    off_t before = lseek(file, 0, SEEK_END);
    /* A skipped run costs nothing to record again, so it is not worth a sync. */
    bool kept = write_all(file, line, length + 1) &&
                (tg_record_status(record) == TG_RUN_SKIPPED || fdatasync(file) == 0);
    tg_status status = TG_OK;
    if (!kept) {
        status = tg_fail(TG_BAD_INPUT, "%s/%s: cannot write: %s", store->path,
                         warmup ? "warmups.jsonl" : "runs.jsonl", strerror(errno));
        if (ftruncate(file, before) != 0)
            tg_note("a torn last line is left; resuming drops it");
    }
    free(line);
    return status;
}

static tg_status rename_to_free_name(const char *path) {
    int length = (int)strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    for (unsigned number = 1;; number++) {
        char *aside = tg_format("%.*s.%u", length, path, number);
        if (!aside)
            return TG_OVER_LIMIT;
        bool taken = access(aside, F_OK) == 0;
        tg_status status = TG_OK;
        if (!taken && rename(path, aside) != 0)
            status = tg_fail_errno(path, "be set aside");
        else if (!taken)
            tg_note("the earlier results are now in %s", aside);
        free(aside);
        if (!taken)
            return status;
    }
}

tg_status tg_set_folder_aside(const char *path) {
    if (!tg_is_run_folder(path))
        return TG_OK;
    int lock;
    tg_status status = lock_folder(path, &lock);
    if (status == TG_OK)
        status = rename_to_free_name(path);
    if (lock >= 0)
        close(lock);
    return status;
}
