/* Small additions to Jansson. */
#ifndef TG_JSON_H
#define TG_JSON_H

#include "core/status.h"

#include <jansson.h>
#include <stdio.h>

/* A string from any bytes, such as a file name: if they are not UTF-8, those past ASCII become ?.
 * NULL text gives null. */
json_t *tg_json_text(const char *text);

/* null for a NaN or an infinity, which JSON lacks. */
json_t *tg_json_number(double value);

/* Prints the value and a newline, and releases it. NULL, from a failed constructor, is
 * TG_OVER_LIMIT; write errors are left in the stream. */
tg_status tg_print_json(json_t *value, size_t flags, FILE *out);

#endif
