#include "tests/support/testing.h"

#include "core/driver.h"
#include "core/files.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_WORDS = 128
};

static char source_folder[PATH_MAX], test_folder[PATH_MAX];
static pid_t test_process;
static char *last_out;
static json_t *last_report;

static void forget_last_run(void) {
    free(last_out);
    json_decref(last_report);
    last_out = NULL;
    last_report = NULL;
}

static void leave_test_folder(void) {
    forget_last_run();
    if (getpid() == test_process)
        tg_remove_tree(test_folder);
}

__attribute__((constructor)) static void enter_test_folder(void) {
    const char *source = getenv("TGBENCH_SOURCE"), *temporary = getenv("TMPDIR");
    snprintf(test_folder, sizeof test_folder, "%s/tgbench-test-XXXXXX",
             temporary ? temporary : "/tmp");
    if (!realpath(source ? source : ".", source_folder) || !mkdtemp(test_folder) ||
        chdir(test_folder) != 0) {
        perror("cannot make a folder for the test");
        abort();
    }
    setenv("TGBENCH_CACHE", test_folder, 1);
    setenv("TGBENCH_OFFLINE", "1", 1);
    test_process = getpid();
    atexit(leave_test_folder);
}

const char *source_path(const char *relative) {
    static char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", source_folder, relative);
    return path;
}

void assert_contains(const char *text, const char *part) {
    if (!text || !strstr(text, part))
        fail_msg("expected \"%s\" in \"%s\"", part, text ? text : "(nothing)");
}

void write_text(const char *path, const char *text) {
    /* Replacing a file makes some file systems flush it to the disk. */
    unlink(path);
    assert_ok(tg_write_file(path, text, strlen(text)));
}

outcome drive(const tg_method *method, const char *format, ...) {
    char line[8192];
    va_list values;
    va_start(values, format);
    assert_in_range(vsnprintf(line, sizeof line, format, values), 0, sizeof line - 1);
    va_end(values);
    char *argv[MOST_WORDS] = {"test", "--events", "none", "--report", "drive-report.json"};
    int argc = 5;
    for (char *rest, *word = strtok_r(line, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        assert_true(argc + 1 < MOST_WORDS);
        argv[argc++] = word;
    }
    forget_last_run();
    size_t size;
    FILE *out = open_memstream(&last_out, &size);
    assert_non_null(out);
    tg_status status = tg_drive(method, argc, argv, out);
    fclose(out);
    last_report = json_load_file("drive-report.json", 0, NULL);
    unlink("drive-report.json");
    return (outcome){status, last_out, last_report};
}

void assert_survives_failed_allocations(const tg_method *method, const char *arguments) {
    outcome usual = drive(method, "%s", arguments);
    assert_ok(usual.status);
    json_t *digest = json_incref(json_object_get(usual.report, "digest"));
    long refusals = 0;
    for (long n = 1;; n++) {
        fail_allocation(n);
        outcome got = drive(method, "%s", arguments);
        bool failed = fail_allocation(0);
        if (got.status == TG_OK && !json_equal(digest, json_object_get(got.report, "digest")))
            fail_msg("the answer changed when allocation %ld failed", n);
        if (got.status != TG_OK && got.status != TG_OVER_LIMIT)
            fail_msg("status %d when allocation %ld failed: %s", got.status, n, tg_message());
        refusals += got.status == TG_OVER_LIMIT;
        if (!failed)
            break;
    }
    json_decref(digest);
    assert_true(refusals > 0);
}
