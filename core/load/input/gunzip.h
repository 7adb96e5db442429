/* A gzip file unpacked in one go by libdeflate, which is three times as fast as zlib but cannot
 * stream. */
#ifndef TG_LOAD_GUNZIP_H
#define TG_LOAD_GUNZIP_H

#include "core/load/input/input.h"

/* The verified content, to be freed by free(). NULL if it is large, in several members or damaged,
 * all of which streaming deals with. */
char *tg_gunzip_whole(const tg_input *input, size_t *size);

#endif
