/* Tests are linked with --wrap, which sends the project's own allocations through here. */
#include "tests/support/testing.h"

#include <stdatomic.h>

/* The linker's names are reserved in C, so they appear only as assembler labels. */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *memory, size_t size) __asm__("__real_realloc");
void *real_aligned_alloc(size_t alignment, size_t size) __asm__("__real_aligned_alloc");
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *memory, size_t size) __asm__("__wrap_realloc");
void *failing_aligned_alloc(size_t alignment, size_t size) __asm__("__wrap_aligned_alloc");

static atomic_long countdown;
static atomic_bool has_failed;

bool fail_allocation(long n) {
    countdown = n;
    return atomic_exchange(&has_failed, false);
}

static bool fails_now(void) {
    if (countdown <= 0 || atomic_fetch_sub(&countdown, 1) != 1)
        return false;
    has_failed = true;
    return true;
}

void *failing_malloc(size_t size) {
    return fails_now() ? NULL : real_malloc(size);
}

void *failing_calloc(size_t count, size_t size) {
    return fails_now() ? NULL : real_calloc(count, size);
}

void *failing_realloc(void *memory, size_t size) {
    return fails_now() ? NULL : real_realloc(memory, size);
}

void *failing_aligned_alloc(size_t alignment, size_t size) {
    return fails_now() ? NULL : real_aligned_alloc(alignment, size);
}
