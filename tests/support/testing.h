/* cmocka, and running a method in this process as its executable would. */
#ifndef TG_TESTING_H
#define TG_TESTING_H

#include "core/method.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <jansson.h>

#define assert_ok(call)                   \
    do {                                  \
        if ((call) != TG_OK)              \
            fail_msg("%s", tg_message()); \
    } while (0)
void assert_contains(const char *text, const char *part);

/* Tests run inside a folder of their own, removed at exit, so plain file names will do. */
void write_text(const char *path, const char *text);
/* A path in the source tree, valid until the next call. */
const char *source_path(const char *relative);

typedef struct outcome {
    tg_status status;
    const char *out; /* valid, like the report, until the next drive() */
    json_t *report;
} outcome;

/* Runs the method on arguments given as one formatted line, split at spaces. */
outcome drive(const tg_method *method, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Makes the n-th allocation from now fail, counting from 1; 0 makes none fail. Returns whether the
 * failure that was set before has happened. */
bool fail_allocation(long n);
/* Fails each allocation of a run in turn: it must end in TG_OVER_LIMIT or the usual answer. */
void assert_survives_failed_allocations(const tg_method *method, const char *arguments);

#endif
