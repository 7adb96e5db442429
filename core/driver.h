/* The driver behind every tg-PROBLEM-METHOD executable. */
#ifndef TG_DRIVER_H
#define TG_DRIVER_H

#include "core/method.h"

#include <stdio.h>

/* Parses argv, loads, solves, checks, prints to `out` and writes --report. A failure's message is
 * left in tg_message(). Tests call it many times in one process. */
tg_status tg_drive(const tg_method *method, int argc, char *const *argv, FILE *out);

#endif
