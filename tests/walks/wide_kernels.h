#ifndef TG_WALKS_WIDE_KERNELS_H
#define TG_WALKS_WIDE_KERNELS_H

#include "algorithms/walks/fast/scan.h"

extern const tg_walks_kernel *const walks_wide_kernels[4];

#endif
