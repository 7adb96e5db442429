/* Finds the header, if there is one, and the columns. What the file leaves open is refused. */
#include "core/load/layout.h"

#include "core/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_TITLE_LINES = 30
};

typedef struct survey {
    const tg_sample *sample;
    tg_draft *draft;
    tg_layout *layout;
    tg_wishes wishes;
    const tg_sample_line *header; /* NULL if there is none */
    size_t first_row;             /* in the sample */
    bool is_konect;
} survey;

static const tg_sample_line *line_at(const survey *file, size_t index) {
    return index < file->sample->count ? &file->sample->line[index] : NULL;
}

static const tg_sample_line *next_row(const survey *file, size_t index) {
    while (line_at(file, index) && !tg_could_be_row(line_at(file, index)))
        index++;
    return line_at(file, index);
}

/* Whether the line is built like the row, and so cannot be dropped as a title. */
static bool resembles(const tg_sample_line *line, const tg_sample_line *row) {
    if (!row || !tg_could_be_row(line))
        return !row && tg_could_be_row(line);
    for (size_t column = 1; column <= TG_MAX(line->split.filled, row->split.filled); column++)
        if (tg_holds_time(line, column) != tg_holds_time(row, column))
            return false;
    return true;
}

static bool names_all(const tg_header_match *match) {
    return match->named > 0 && match->column[TG_SOURCE] && match->column[TG_TARGET] &&
           match->column[TG_TIME];
}

static bool find_known_header(survey *file) {
    for (size_t i = 0; i < MOST_TITLE_LINES && line_at(file, i); i++) {
        const tg_sample_line *row = next_row(file, i + 1);
        tg_header_match match = tg_match_header(line_at(file, i), row, &file->wishes);
        if (names_all(&match) && !resembles(line_at(file, i), row)) {
            file->header = line_at(file, i);
            file->first_row = i + 1;
            return true;
        }
        if (resembles(line_at(file, i), row) &&
            (i > 0 || !line_at(file, 1) || tg_could_be_row(line_at(file, 1))))
            break;
    }
    return false;
}

static bool has_number(const tg_sample_line *line) {
    for (size_t column = 1; column <= line->split.filled; column++)
        if (tg_holds_time(line, column))
            return true;
    return false;
}

/* Lines above the first row are a title and a header only if they cannot be bad rows: because the
 * vertices are numbers, or a column's name is known, or the user has given the columns. */
static void find_other_header(survey *file) {
    const tg_sample_line *row = next_row(file, 0);
    size_t count = row ? (size_t)(row - file->sample->line) : 0;
    for (size_t i = 0; i < count; i++)
        if (tg_holds_time(line_at(file, i), 1) || line_at(file, i)->split.cause)
            return;
    if (count == 0 || count > MOST_TITLE_LINES)
        return;
    const tg_sample_line *last = row - 1;
    bool is_header =
        last->split.filled >= 3 && !has_number(last) && last->split.count == row->split.count;
    if ((tg_holds_time(row, 1) && tg_holds_time(row, 2) && !tg_holds_time(last, 2)) ||
        (is_header && (file->draft->settings.value[TG_OPT_COLUMNS] || row->split.count > 3 ||
                       tg_match_header(last, row, &file->wishes).named))) {
        file->header = is_header ? last : NULL;
        file->first_row = count;
    }
}

/* SNAP names the columns in a comment: "# SRC DST UNIXTS". */
static void find_header_in_comment(survey *file) {
    const tg_sample_line *comment = &file->sample->last_comment, *row = next_row(file, 0);
    if (!comment->at || !row || comment->split.count != row->split.count)
        return;
    tg_header_match match = tg_match_header(comment, row, &file->wishes);
    file->header = names_all(&match) ? comment : NULL;
}

static void read_konect_mark(survey *file) {
    const tg_sample_line *comment = &file->sample->first_comment;
    tg_field word[2];
    if (!comment->at || *comment->at != '%' ||
        !tg_split_fields(comment->at + 1, comment->end, ' ', word, 2).filled)
        return;
    bool is_symmetric = word->length == 3 && memcmp(word->text, "sym", 3) == 0;
    file->layout->is_bipartite = word->length == 3 && memcmp(word->text, "bip", 3) == 0;
    file->draft->undirected = is_symmetric || file->layout->is_bipartite;
    file->is_konect =
        file->draft->undirected || (word->length == 4 && memcmp(word->text, "asym", 4) == 0);
}

/* Wu et al. begin with "n m" and go on with "u v t λ". */
static bool read_wu_counts(survey *file) {
    const tg_sample_line *counts = line_at(file, 0), *row = line_at(file, 1);
    if (!counts || counts->split.filled != 2 ||
        (row && (row->split.filled != 4 || !tg_holds_time(row, 4))))
        return false;
    for (size_t i = 0; i < 2; i++)
        if (counts->field[i].length < 1 ||
            strspn(counts->field[i].text, "0123456789") != counts->field[i].length)
            return false;
    file->layout->promised_rows = strtoull(counts->field[1].text, NULL, 10);
    file->first_row = 1;
    return true;
}

typedef enum content {
    TEXT,
    NUMBERS,
    UNIX_TIMES /* or dates */
} content;

/* Seconds from 1973 to 2103, or their thousandths, millionths or billionths. */
static bool looks_like_unix_time(tg_field field) {
    tg_instant instant;
    const char *cause = tg_parse_instant(field.text, field.length, &TG_PLAIN_NOTATION, &instant);
    if (cause || instant.style != TG_TIME_NUMBER)
        return !cause || tg_needs_date_order(field.text, field.length);
    int64_t whole = instant.value.digits / tg_power_of_ten[instant.value.places];
    for (int places = 8; places <= 17; places += 3)
        if (whole >= tg_power_of_ten[places] && whole < 42 * tg_power_of_ten[places])
            return true;
    return false;
}

/* By nine rows in ten, so that a bad row is reported as such. */
static content content_of(const survey *file, size_t column) {
    size_t rows = 0, numbers = 0, times = 0;
    for (size_t i = file->first_row; line_at(file, i); i++) {
        const tg_sample_line *line = line_at(file, i);
        rows += column <= line->split.filled;
        numbers += tg_holds_time(line, column);
        times += tg_holds_time(line, column) && looks_like_unix_time(line->field[column - 1]);
    }
    return 2 * numbers < rows || numbers == 0 ? TEXT
           : 10 * times >= 9 * numbers        ? UNIX_TIMES
                                              : NUMBERS;
}

/* The width that most rows have. */
static size_t usual_width(const survey *file) {
    size_t width = 3, most = 0;
    for (size_t i = file->first_row; line_at(file, i); i++) {
        size_t candidate = line_at(file, i)->split.filled, votes = 0;
        for (size_t j = i; candidate != width || most == 0 ? line_at(file, j) != NULL : false; j++)
            votes += line_at(file, j)->split.filled == candidate;
        if (votes > most && candidate >= 3) {
            most = votes;
            width = candidate;
        }
    }
    return width;
}

static tg_status refuse(const survey *file, const char *cause, size_t time, size_t other) {
    const tg_sample_line *line = file->header ? file->header : line_at(file, file->first_row);
    char alternative[64] = "";
    if (other)
        snprintf(alternative, sizeof alternative, " or --columns source=1,target=2,time=%zu",
                 other);
    return tg_fail(TG_BAD_INPUT,
                   "%s:%" PRIu64
                   ": %s; say which is which, as in --columns source=1,target=2,time=%zu%s",
                   file->draft->path, line ? line->number : 1, cause, time, alternative);
}

static tg_status find_time_column(survey *file, size_t *time) {
    size_t width = file->layout->width, count[3] = {0}, last[3] = {0};
    for (size_t column = 3; column <= width; column++) {
        content kind = content_of(file, column);
        count[kind]++;
        last[kind] = column;
    }
    bool first_is_time = !count[UNIX_TIMES] && content_of(file, 1) == UNIX_TIMES &&
                         content_of(file, 2) != UNIX_TIMES;
    if (file->is_konect && width == 3 && !count[UNIX_TIMES] && line_at(file, 0))
        return refuse(file, "this KONECT file has no timestamps: its third column is a weight", 3,
                      0);
    if (file->is_konect)
        *time = TG_MIN(width, 4);
    else if (first_is_time && count[NUMBERS] != 1)
        *time = 1;
    else if (count[UNIX_TIMES] == 1 || (count[UNIX_TIMES] == 0 && count[NUMBERS] == 1))
        *time = last[count[UNIX_TIMES] ? UNIX_TIMES : NUMBERS];
    else if (count[TEXT] == width - 2)
        *time = 3;
    else
        return refuse(file, "there is no header, and more than one column could be the time", 3,
                      last[count[UNIX_TIMES] ? UNIX_TIMES : NUMBERS]);
    if (!file->is_konect && (*time != 3 || count[UNIX_TIMES] + count[NUMBERS] > 1))
        tg_note("%s: taking column %zu as the time, as it alone looks like %s", file->draft->path,
                *time, count[UNIX_TIMES] || first_is_time ? "Unix time" : "a time");
    else if (first_is_time)
        tg_note("%s: taking column 3 as the time; if it is column 1, add --columns "
                "source=2,target=3,time=1",
                file->draft->path);
    return TG_OK;
}

/* The source and the target, where nothing names them, are the first columns that are left. */
static void fill_in_ends(tg_layout *layout) {
    for (tg_role end = TG_SOURCE; end <= TG_TARGET; end++)
        for (size_t column = 1; !layout->column[end]; column++) {
            tg_role role = 0;
            while (role < TG_ROLE_COUNT && layout->column[role] != column)
                role++;
            layout->column[end] = role == TG_ROLE_COUNT ? column : 0;
        }
}

static tg_status use_header(survey *file) {
    const tg_sample_line *header = file->header;
    tg_header_match match = tg_match_header(header, next_row(file, file->first_row), &file->wishes);
    const char *path = file->draft->path;
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++) {
        if (file->wishes.name[role].length && !match.column[role])
            return tg_fail(TG_BAD_INPUT, "%s:%" PRIu64 ": no column is named '%.*s' in: %.*s", path,
                           header->number, TG_SHOWN(file->wishes.name[role]),
                           (int)TG_MIN(strcspn(header->at, "\r\n"), 400), header->at);
        if (match.rival[role])
            return tg_fail(
                TG_BAD_INPUT,
                "%s:%" PRIu64
                ": the %s could be '%.*s' or '%.*s': add --columns %s=%zu or --columns %s=%zu",
                path, header->number, tg_role_names[role],
                TG_SHOWN(header->field[match.column[role] - 1]),
                TG_SHOWN(header->field[match.rival[role] - 1]), tg_role_names[role],
                match.column[role], tg_role_names[role], match.rival[role]);
    }
    tg_layout *layout = file->layout;
    memcpy(layout->column, match.column, sizeof layout->column);
    layout->scale = match.scale;
    if (match.column[TG_SOURCE] && match.column[TG_TARGET] && match.column[TG_TIME])
        return TG_OK;
    if (!layout->column[TG_TIME] && match.column[TG_SOURCE] != 3 && match.column[TG_TARGET] != 3)
        layout->column[TG_TIME] = 3;
    bool has_stray_end = !match.column[TG_SOURCE] != !match.column[TG_TARGET] &&
                         match.column[TG_SOURCE] != 1 && match.column[TG_TARGET] != 2;
    if (header->split.filled > 3 || has_stray_end || !layout->column[TG_TIME] ||
        match.column[TG_DURATION] || match.column[TG_ARRIVAL] || match.column[TG_COST]) {
        char cause[512];
        snprintf(cause, sizeof cause, "the header does not show the %s: %.*s",
                 !match.column[TG_SOURCE]   ? "source"
                 : !match.column[TG_TARGET] ? "target"
                                            : "time",
                 (int)TG_MIN(strcspn(header->at, "\r\n"), 400), header->at);
        return refuse(file, cause, 3, 0);
    }
    fill_in_ends(layout);
    tg_note("%s: taking '%.*s' as the source, '%.*s' as the target and '%.*s' as the time", path,
            TG_SHOWN(header->field[TG_MIN(layout->column[TG_SOURCE], header->split.filled) - 1]),
            TG_SHOWN(header->field[TG_MIN(layout->column[TG_TARGET], header->split.filled) - 1]),
            TG_SHOWN(header->field[TG_MIN(layout->column[TG_TIME], header->split.filled) - 1]));
    return TG_OK;
}

static tg_status use_positions(survey *file, bool is_wu) {
    tg_layout *layout = file->layout;
    const tg_wishes *wishes = &file->wishes;
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++)
        if (wishes->name[role].length && line_at(file, 0))
            return tg_fail(TG_BAD_INPUT,
                           "%s:%" PRIu64
                           ": no header has a column named '%.*s'; --columns also takes positions",
                           file->draft->path, line_at(file, 0)->number,
                           TG_SHOWN(wishes->name[role]));
    memcpy(layout->column, wishes->position, sizeof layout->column);
    bool third_is_free = true,
         fourth_is_free = !wishes->is_given[TG_DURATION] && !wishes->is_given[TG_ARRIVAL];
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++) {
        third_is_free = third_is_free && layout->column[role] != 3;
        fourth_is_free = fourth_is_free && layout->column[role] != 4;
    }
    if (is_wu && fourth_is_free)
        layout->column[TG_DURATION] = 4;
    if (!layout->column[TG_TIME] && third_is_free &&
        (is_wu || (layout->width == 4 && !file->is_konect &&
                   (layout->column[TG_DURATION] == 4 || layout->column[TG_ARRIVAL] == 4 ||
                    layout->column[TG_COST] == 4))))
        layout->column[TG_TIME] = 3;
    if (!layout->column[TG_TIME] && layout->width == 4 && !third_is_free && fourth_is_free)
        layout->column[TG_TIME] = 4;
    if (!layout->column[TG_TIME])
        TG_TRY(find_time_column(file, &layout->column[TG_TIME]));
    fill_in_ends(layout);
    return TG_OK;
}

static tg_status check_columns(const survey *file) {
    const size_t *column = file->layout->column;
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++) {
        if (column[role] > file->layout->width && line_at(file, file->first_row))
            return tg_fail(TG_BAD_INPUT,
                           "%s:%" PRIu64
                           ": the %s is to be in column %zu, but the rows have %zu columns",
                           file->draft->path, line_at(file, file->first_row)->number,
                           tg_role_names[role], column[role], file->layout->width);
        for (tg_role other = 0; column[role] && other < TG_MIN(role, TG_DURATION); other++)
            if (column[other] == column[role])
                return tg_fail(
                    TG_BAD_USAGE,
                    "%s: column %zu cannot be both the %s and the %s; give each in --columns",
                    file->draft->path, column[role], tg_role_names[other], tg_role_names[role]);
    }
    return TG_OK;
}

/* A row may lack text at its end, but not a number, since the others may then have shifted. */
static void settle_widths(const survey *file) {
    tg_layout *layout = file->layout;
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++)
        layout->least_width = TG_MAX(layout->least_width, layout->column[role]);
    layout->width = TG_MAX(layout->width, layout->least_width);
    for (size_t column = layout->width; column > layout->least_width; column--)
        if (content_of(file, column) != TEXT)
            layout->least_width = column;
    layout->has_free_text = layout->separator == ' ' && layout->least_width < layout->width;
}

static void describe(const survey *file, bool is_wu) {
    tg_origin *origin = &file->draft->origin;
    TG_DESCRIBE(origin->format, "%s",
                file->is_konect ? "KONECT"
                : is_wu         ? "Wu's edge list"
                : file->header  ? "table with a header"
                                : "edge list");
    TG_DESCRIBE(origin->separator, "%s", tg_separator_name(file->layout->separator));
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++) {
        size_t used = strlen(origin->columns);
        if (file->layout->column[role])
            snprintf(origin->columns + used, sizeof origin->columns - used, "%s%s=%zu",
                     used ? "," : "", tg_role_names[role], file->layout->column[role]);
    }
    size_t titles =
        file->first_row - (is_wu || (file->header && file->header != &file->sample->last_comment));
    if (titles > 0)
        tg_note("%s: taking the %zu line%s from line %" PRIu64 " as a title", file->draft->path,
                titles, titles == 1 ? "" : "s", line_at(file, 0)->number);
}

tg_status tg_find_layout(const tg_sample *sample, tg_draft *draft, tg_layout *layout) {
    *layout = (tg_layout){.separator = sample->separator};
    survey file = {.sample = sample, .draft = draft, .layout = layout};
    TG_TRY(tg_read_wishes(draft->settings.value[TG_OPT_COLUMNS], &file.wishes));
    read_konect_mark(&file);
    bool is_wu = !file.is_konect && read_wu_counts(&file);
    if (!is_wu && !find_known_header(&file))
        find_other_header(&file);
    if (!file.first_row)
        find_header_in_comment(&file);
    layout->width = is_wu ? 4 : file.header ? file.header->split.filled : usual_width(&file);
    TG_TRY(file.header ? use_header(&file) : use_positions(&file, is_wu));
    TG_TRY(check_columns(&file));
    settle_widths(&file);
    const tg_sample_line *above = file.first_row ? line_at(&file, file.first_row - 1) : NULL;
    layout->lines_before = above ? above->number + tg_count_newlines(above->at, above->end) : 0;
    /* Programs that write a header and separators do not write comments among the rows. */
    bool is_export = above && file.header && layout->separator != ' ';
    layout->marked = tg_setting_is(&draft->settings, TG_OPT_COMMENTS, "skip") ? TG_MARKED_COMMENT
                     : draft->settings.value[TG_OPT_COMMENTS] || is_export    ? TG_MARKED_ROW
                                                                              : TG_MARKED_UNCLEAR;
    describe(&file, is_wu);
    return TG_OK;
}
