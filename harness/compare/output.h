/* What `compare` and `ab` share on the command line: their criteria and their output. */
#ifndef TG_COMPARE_OUTPUT_H
#define TG_COMPARE_OUTPUT_H

#include "core/command_line.h"
#include "harness/compare/comparison.h"

/* 1 is kept for a regression, so that no script takes a missing file for one. */
typedef enum tg_verdict_code {
    TG_EXIT_GOOD = 0,
    TG_EXIT_REGRESSION = 1,
    TG_EXIT_TROUBLE = 2,
    TG_EXIT_UNTESTABLE = 125, /* `git bisect run` skips the commit */
    TG_EXIT_ABORT = 128,      /* and stops at this one */
} tg_verdict_code;

/* Ends a command that has released what it holds. Returns only for TG_EXIT_GOOD; otherwise prints
 * the message, if `status` is a failure, and exits with `code`. */
tg_status tg_exit_with(tg_status status, tg_verdict_code code);

extern const tg_option tg_comparison_options[];
/* Reads those options, and checks that --output can be written. */
tg_status tg_read_criteria(const tg_args *args, tg_criteria *criteria);
/* "5" or "5%" gives 0.05. Leaves *fraction as it is if the option was not given. */
tg_status tg_arg_percent(const tg_args *args, const char *name, double least, double most,
                         double *fraction);
/* In the format and to the place that the options ask for. */
tg_status tg_show_comparison(const tg_args *args, tg_comparison *comparison);

/* The formats. With `all`, the first two list every phase and counter, not only those that moved.
 */
void tg_write_comparison_text(FILE *out, tg_comparison *comparison, bool all);
void tg_write_comparison_markdown(FILE *out, tg_comparison *comparison, bool all);
tg_status tg_write_comparison_json(FILE *out, tg_comparison *comparison);
void tg_write_comparison_junit(FILE *out, tg_comparison *comparison);

#endif
