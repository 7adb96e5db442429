/* Lines "p motif n m t directed", "e u v t", "n v colour", "k size colours...", and "t" and "c"
 * lines, which say nothing about the graph. The authors' own files miscount m, so it is ignored. */
#include "core/load/readers.h"
#include "core/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_FIELDS = 256
};

typedef struct reader {
    tg_draft *draft;
    tg_field field[MOST_FIELDS];
    size_t count;
    size_t coloured, colour_capacity; /* vertices with an entry in draft->colour */
    bool has_parameters;
} reader;

static bool is_word(tg_field field, const char *word) {
    return field.length == strlen(word) && memcmp(field.text, word, field.length) == 0;
}

bool tg_is_motif_file(const tg_sample *sample) {
    for (size_t i = 0; i < sample->count; i++) {
        tg_field word[2];
        size_t count = tg_split_fields(sample->line[i].at, sample->line[i].end, ' ', word, 2).count;
        if (count == 0 || !is_word(word[0], "c"))
            return count >= 4 && is_word(word[0], "p") && is_word(word[1], "motif");
    }
    return false;
}

static tg_status read_integer(tg_field field, const char *what, int64_t least, int64_t most,
                              int64_t *value) {
    tg_decimal number;
    const char *cause = tg_parse_decimal(field.text, field.length, &TG_PLAIN_NOTATION, &number);
    if (cause)
        return tg_fail(TG_BAD_INPUT, "the %s '%.*s' %s", what, TG_SHOWN(field), cause);
    if (number.places || number.digits < least || number.digits > most)
        return tg_fail(TG_BAD_INPUT,
                       "the %s '%.*s' is not a whole number from %" PRId64 " to %" PRId64, what,
                       TG_SHOWN(field), least, most);
    *value = number.digits;
    return TG_OK;
}

static tg_status read_vertex(reader *file, tg_field name, tg_vertex *vertex) {
    const char *cause = tg_check_name(name.text, name.length);
    if (cause)
        return tg_fail(TG_BAD_INPUT, "the vertex '%.*s' %s", TG_SHOWN(name), cause);
    return tg_intern_key(&file->draft->names, tg_name_key(name.text, name.length), name.text,
                         name.length, vertex);
}

static tg_status read_edge(reader *file) {
    tg_draft *draft = file->draft;
    tg_vertex source, target;
    tg_time time;
    draft->origin.rows++;
    if (file->count != 4)
        return tg_fail(TG_BAD_INPUT, "%s row: an edge is 'e source target time'",
                       file->count < 4 ? "short" : "long");
    TG_TRY(read_integer(file->field[3], "time", -TG_TIME_LIMIT, TG_TIME_LIMIT, &time));
    TG_TRY(read_vertex(file, file->field[1], &source));
    TG_TRY(read_vertex(file, file->field[2], &target));
    TG_TRY(tg_add_row(&draft->rows, source, target, time, 0));
    draft->rows.row[draft->rows.count - 1] = (uint32_t)draft->origin.rows;
    return TG_OK;
}

static tg_status cover_vertices(reader *file) {
    tg_draft *draft = file->draft;
    TG_TRY(TG_RESERVE(draft->colour, file->colour_capacity, draft->names.count));
    for (; file->coloured < draft->names.count; file->coloured++)
        draft->colour[file->coloured] = 0;
    return TG_OK;
}

static tg_status read_colour(reader *file) {
    tg_vertex vertex;
    int64_t colour;
    if (file->count != 3)
        return tg_fail(TG_BAD_INPUT, "a colour is given as 'n vertex colour'");
    TG_TRY(read_integer(file->field[2], "colour", 1, UINT32_MAX, &colour));
    TG_TRY(read_vertex(file, file->field[1], &vertex));
    TG_TRY(cover_vertices(file));
    if (file->draft->colour[vertex] && file->draft->colour[vertex] != colour)
        return tg_fail(TG_BAD_INPUT, "vertex '%.*s' has another colour already",
                       TG_SHOWN(file->field[1]));
    file->draft->colour[vertex] = (uint32_t)colour;
    return TG_OK;
}

static tg_status read_motif(reader *file) {
    char motif[MOST_FIELDS * sizeof "4294967295"];
    int64_t size = 0, colour;
    if (file->draft->motif)
        return tg_fail(TG_BAD_INPUT, "a second motif; give several with --queries");
    if (file->count >= 2)
        TG_TRY(read_integer(file->field[1], "motif's size", 1, MOST_FIELDS - 2, &size));
    if (file->count != (size_t)size + 2)
        return tg_fail(TG_BAD_INPUT, "a motif is 'k size' and that many colours");
    int length = 0;
    for (size_t i = 2; i < file->count; i++) {
        TG_TRY(read_integer(file->field[i], "colour", 1, UINT32_MAX, &colour));
        length += snprintf(motif + length, sizeof motif - (size_t)length, "%s%" PRId64,
                           length ? "," : "", colour);
    }
    file->draft->motif = tg_format("%.*s", length, motif);
    return file->draft->motif ? TG_OK : TG_OVER_LIMIT;
}

static tg_status read_parameters(reader *file) {
    int64_t is_directed = 0;
    if (file->has_parameters)
        return tg_fail(TG_BAD_INPUT, "a second 'p' line");
    file->has_parameters = true;
    if (file->count >= 6)
        TG_TRY(read_integer(file->field[5], "directed flag", 0, 1, &is_directed));
    file->draft->undirected = !is_directed;
    return TG_OK;
}

static tg_status read_line(reader *file, const tg_lines *lines) {
    if (tg_is_comment(lines->at, lines->end))
        return TG_OK;
    tg_split split = tg_split_fields(lines->at, lines->end, ' ', file->field, MOST_FIELDS);
    file->count = split.count;
    int kind = split.count && file->field[0].length == 1 ? *file->field[0].text : 0;
    if (kind == 'c' || kind == 't')
        return TG_OK;
    if (split.cause)
        return tg_fail(TG_BAD_INPUT, "%s", split.cause);
    switch (kind) {
    case 'e':
        return read_edge(file);
    case 'n':
        return read_colour(file);
    case 'k':
        return read_motif(file);
    case 'p':
        return read_parameters(file);
    default:
        return tg_fail(TG_BAD_INPUT, "the line starts with none of p, e, n, k, t and c");
    }
}

tg_status tg_read_motif_file(tg_text *text, tg_draft *draft) {
    if (draft->settings.value[TG_OPT_COLUMNS])
        return tg_fail(TG_BAD_USAGE, "%s: --columns does not apply to the .g format", draft->path);
    reader file = {.draft = draft};
    tg_lines lines = {.text = text, .separator = ' '};
    tg_status status;
    while ((status = tg_next_line(&lines)) == TG_OK && lines.at) {
        uint64_t rows = draft->origin.rows;
        status = read_line(&file, &lines);
        if (status == TG_BAD_INPUT && draft->origin.rows > rows &&
            draft->settings.value[TG_OPT_SKIP_BAD_ROWS])
            draft->origin.skipped_rows++;
        else if (status != TG_OK)
            break;
    }
    free(lines.chunk.bytes);
    if (status != TG_OK)
        return tg_explain(status, "%s:%" PRIu64, draft->path, lines.line);
    if (draft->origin.skipped_rows)
        tg_note("%s: skipped %" PRIu64 " bad rows", draft->path, draft->origin.skipped_rows);
    if (draft->colour)
        TG_TRY(cover_vertices(&file));
    TG_DESCRIBE(draft->origin.format, "motif .g");
    TG_DESCRIBE(draft->origin.separator, "space");
    TG_DESCRIBE(draft->origin.columns, "source=2,target=3,time=4");
    return tg_find_second(draft, NULL);
}
