/* The fast method's search without its labels, which would leave it little of a small graph. */
#ifndef TG_TSPG_SEARCH_ONLY_H
#define TG_TSPG_SEARCH_ONLY_H

#include "core/method.h"

extern const tg_method tg_tspg_search_only;

#endif
