/* The lane template at AVX-512's width, in instructions that any processor has. */
#include "tests/walks/wide_kernels.h"

#define VECTOR_BYTES 64
#define TARGET

#define LANE_BITS 8
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 16
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 32
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 64
#include "algorithms/walks/fast/kernels/lanes.h"

const tg_walks_kernel *const walks_wide_kernels[] = {&kernel_8, &kernel_16, &kernel_32, &kernel_64};
