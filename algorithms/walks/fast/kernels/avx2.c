/* Lanes in AVX2, which has no minimum of 64-bit integers. */
#include "algorithms/walks/fast/scan.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define VECTOR_BYTES 32
#define TARGET __attribute__((target("avx2,bmi,bmi2")))

#define LANE_BITS 8
#define LEAST(a, b) _mm256_min_epi8((__m256i)(a), (__m256i)(b))
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 16
#define LEAST(a, b) _mm256_min_epi16((__m256i)(a), (__m256i)(b))
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 32
#define LEAST(a, b) _mm256_min_epi32((__m256i)(a), (__m256i)(b))
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 64
#include "algorithms/walks/fast/kernels/lanes.h"

const tg_walks_kernel *const tg_walks_avx2_kernels[] = {&kernel_8, &kernel_16, &kernel_32,
                                                        &kernel_64};
#endif
