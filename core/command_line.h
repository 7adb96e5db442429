/* Turning argv into tg_args, and option tables into --help. */
#ifndef TG_COMMAND_LINE_H
#define TG_COMMAND_LINE_H

#include "core/options.h"

#include <stdio.h>

#define TG_OPTION_GROUPS 6

typedef struct tg_syntax {
    const char *program;  /* "tgbench run" */
    const char *operands; /* "CONFIG" */
    const char *summary;
    size_t least_operands, most_operands;
    struct {
        const char *title;
        const tg_option *options;
    } groups[TG_OPTION_GROUPS]; /* unused ones have no options */
} tg_syntax;

/* --help and --version. */
extern const tg_option tg_universal_options[];

/* Takes `--name value`, `--name=value` and `--`; argv[0] is skipped. --help and --version are
 * always known and excuse missing operands. *args points into syntax and argv. */
tg_status tg_parse_args(const tg_syntax *syntax, int argc, char *const *argv, tg_args **args);
void tg_free_args(tg_args *args);

size_t tg_operand_count(const tg_args *args);
const char *tg_operand(const tg_args *args, size_t position);
/* For an option that may be repeated: its value at `position`, or NULL past the last. */
const char *tg_arg_at(const tg_args *args, const char *name, size_t position);

void tg_print_help(const tg_syntax *syntax, FILE *out);
void tg_print_version(const char *program, FILE *out);

/* Finds the likely meaning of a misspelt word: offer each valid one, then read `best`. */
typedef struct tg_suggestion {
    const char *word;
    const char *best; /* NULL until something is offered */
    size_t distance;  /* edits between the two */
} tg_suggestion;
void tg_suggest(tg_suggestion *suggestion, const char *candidate);

#endif
