#include "core/records.h"

#include "core/load/input/text.h"
#include "core/load/numbers.h"
#include "core/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct reader {
    tg_lines lines;
    tg_field *field;
    const char **text;
    size_t field_capacity, text_capacity;
} reader;

/* A tab, semicolon or comma lets fields hold spaces. Numbers hold none, so between them any
 * mixture of spaces, tabs and commas will do. */
static char find_separator(char *at, char *end) {
    bool quoted = false, numeric = true, has[3] = {false, false, false};
    static const char separators[] = "\t;,";
    for (const char *c = at; c < end; c++) {
        const char *separator = strchr(separators, *c);
        quoted ^= *c == '"' && (quoted || c == at || strchr(" \t;,\"", c[-1]));
        numeric = numeric && (tg_is_digit(*c) || strchr(" \t,.-", *c));
        if (separator && !quoted)
            has[separator - separators] = true;
    }
    if (numeric && has[2] && !has[0])
        for (char *c = at; c + 1 < end; c++)
            if (*c == ' ' && c > at && c[-1] != ',' && c[-1] != ' ' && tg_is_digit(c[1]))
                *c = ',';
    if (numeric && !has[2])
        return ' ';
    return (char)(has[0] ? '\t' : has[1] ? ';' : has[2] ? ',' : ' ');
}

static tg_status split_line(reader *reading, tg_record *record) {
    char *at = reading->lines.at, *end = reading->lines.end;
    while (tg_is_blank(*at))
        at++;
    while (tg_is_blank(end[-1]))
        end--;
    char separator = find_separator(at, end);
    tg_split split = tg_split_fields(at, end, separator, NULL, 0);
    if (split.cause)
        return tg_fail(TG_BAD_INPUT, "%s", split.cause);
    size_t count = TG_MAX(split.filled, 1);
    TG_TRY(TG_RESERVE(reading->field, reading->field_capacity, count));
    TG_TRY(TG_RESERVE(reading->text, reading->text_capacity, count));
    tg_split_fields(at, end, separator, reading->field, count);
    tg_end_fields(reading->field, count);
    for (size_t i = 0; i < count; i++)
        reading->text[i] = reading->field[i].text;
    record->line = reading->lines.line;
    record->count = count;
    record->field = reading->text;
    return TG_OK;
}

static tg_status visit_lines(reader *reading, tg_record_visitor visit, void *context) {
    for (tg_record record = {0};;) {
        TG_TRY(tg_next_line(&reading->lines));
        if (!reading->lines.at)
            return TG_OK;
        if (tg_is_comment(reading->lines.at, reading->lines.end))
            continue;
        TG_TRY(split_line(reading, &record));
        TG_TRY(visit(&record, context));
        record.position++;
    }
}

tg_status tg_read_records(const char *path, tg_record_visitor visit, void *context) {
    tg_input input;
    tg_text text = {0};
    reader reading = {.lines = {.text = &text, .separator = ' '}};
    size_t member = TG_WHOLE_INPUT;
    tg_status status = tg_open_input(path, &input);
    if (status == TG_OK && (input.is_folder || input.packing == TG_CACHE))
        status = tg_fail(TG_BAD_INPUT, "is a %s, not a text file",
                         input.is_folder ? "folder" : "graph cache");
    if (status == TG_OK)
        status = tg_list_archive(&input);
    if (status == TG_OK)
        status = tg_choose_member(&input, NULL, &member);
    if (status == TG_OK)
        status = tg_open_text(&input, member, NULL, &text);
    if (status != TG_OK)
        tg_prefix_message("%s", path);
    else if ((status = visit_lines(&reading, visit, context)) != TG_OK)
        tg_prefix_message("%s:%" PRIu64, path, reading.lines.line);
    free(reading.lines.chunk.bytes);
    free(reading.field);
    free(reading.text);
    tg_close_text(&text);
    tg_close_input(&input);
    return status;
}
