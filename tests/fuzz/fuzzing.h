/* What the libFuzzer targets share. An input may start with a line "@OPTIONS" for the loader. */
#ifndef TG_TESTS_FUZZING_H
#define TG_TESTS_FUZZING_H

#include "tests/load/graphs.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct fuzz_input {
    char options[200];
    const char *bytes;
    size_t size;
} fuzz_input;
fuzz_input split_options(const uint8_t *data, size_t size);

/* The path of a file in memory with these bytes, until the next call. */
const char *file_of(const void *bytes, size_t size);
/* Aborts, which libFuzzer reports as a finding. */
void require(bool condition, const char *what);
/* Requires a sound graph that survives being cached, or a failure that names the file. */
void try_loading(const char *path, const char *options);

#endif
