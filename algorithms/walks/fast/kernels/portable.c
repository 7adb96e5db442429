/* Lanes in the 16-byte vectors that every compiler and processor has. */
#include "algorithms/walks/fast/scan.h"

#define VECTOR_BYTES 16
#define TARGET

#define LANE_BITS 8
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 16
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 32
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 64
#include "algorithms/walks/fast/kernels/lanes.h"

const tg_walks_kernel *const tg_walks_portable_kernels[] = {&kernel_8, &kernel_16, &kernel_32,
                                                            &kernel_64};
