/* The one option parser, for the methods and for tgbench's commands. */
#ifndef TG_OPTIONS_H
#define TG_OPTIONS_H

#include "core/status.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Tables of these end with {0}. */
typedef struct tg_option {
    const char *name;  /* without the dashes */
    const char *value; /* what --help calls the value; NULL for a flag; "a|b" for a choice */
    const char *help;
} tg_option;

typedef struct tg_args tg_args;

/* The option's last value ("" for a flag), or NULL if it was not given. */
const char *tg_arg(const tg_args *args, const char *name);
bool tg_flag(const tg_args *args, const char *name);

/* These leave *value as it is if the option was not given; a bad value is TG_BAD_USAGE. */
tg_status tg_arg_integer(const tg_args *args, const char *name, int64_t least, int64_t most,
                         int64_t *value);
tg_status tg_arg_real(const tg_args *args, const char *name, double least, double most,
                      double *value);
/* The position of the value in the option's "a|b|c", which the parser has already checked. */
int tg_arg_choice(const tg_args *args, const char *name, int fallback);

#endif
