/* Lanes in AVX-512. */
#include "algorithms/walks/fast/scan.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define VECTOR_BYTES 64
#define TARGET __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,bmi,bmi2")))

#define LANE_BITS 8
#define LEAST(a, b) _mm512_min_epi8((__m512i)(a), (__m512i)(b))
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 16
#define LEAST(a, b) _mm512_min_epi16((__m512i)(a), (__m512i)(b))
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 32
#define LEAST(a, b) _mm512_min_epi32((__m512i)(a), (__m512i)(b))
#include "algorithms/walks/fast/kernels/lanes.h"

#define LANE_BITS 64
#define LEAST(a, b) _mm512_min_epi64((__m512i)(a), (__m512i)(b))
#include "algorithms/walks/fast/kernels/lanes.h"

const tg_walks_kernel *const tg_walks_avx512_kernels[] = {&kernel_8, &kernel_16, &kernel_32,
                                                          &kernel_64};
#endif
