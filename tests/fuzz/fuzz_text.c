/* Edge lists, tables and .g files, in any encoding and packing. */
#include "tests/fuzz/fuzzing.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_input input = split_options(data, size);
    try_loading(file_of(input.bytes, input.size), input.options);
    return 0;
}
