/* Which column is which: by the header, by --columns, or by what the rows hold. */
#include "core/load/table/survey.h"
#include "core/memory.h"

#include <inttypes.h>
#include <string.h>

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

/* By most of the rows, so that a bad row is reported as such. */
static content content_of(const tg_survey *file, size_t column) {
    size_t rows = 0, numbers = 0, times = 0;
    for (size_t i = file->first_row; tg_line_at(file, i); i++) {
        const tg_sample_line *line = tg_line_at(file, i);
        rows += column <= line->split.filled;
        numbers += tg_holds_time(line, column);
        times += tg_holds_time(line, column) && looks_like_unix_time(line->field[column - 1]);
    }
    return 2 * numbers < rows || numbers == 0 ? TEXT
           : 10 * times >= 9 * numbers        ? UNIX_TIMES
                                              : NUMBERS;
}

/* The width that most rows have. */
static size_t usual_width(const tg_survey *file) {
    size_t width = 3, most = 0;
    for (size_t i = file->first_row; tg_line_at(file, i); i++) {
        size_t candidate = tg_line_at(file, i)->split.filled, votes = 0;
        for (size_t j = i; tg_line_at(file, j); j++)
            votes += tg_line_at(file, j)->split.filled == candidate;
        if (votes > most && candidate >= 3) {
            most = votes;
            width = candidate;
        }
    }
    return width;
}

static tg_status refuse(const tg_survey *file, const char *cause, size_t time, size_t other) {
    const tg_sample_line *line = file->header ? file->header : tg_line_at(file, file->first_row);
    char alternative[64] = "";
    if (other)
        snprintf(alternative, sizeof alternative, " or --columns source=1,target=2,time=%zu",
                 other);
    return tg_fail(TG_BAD_INPUT,
                   "%s:%" PRIu64
                   ": %s; say which is which, as in --columns source=1,target=2,time=%zu%s",
                   file->draft->path, line ? line->number : 1, cause, time, alternative);
}

static tg_status find_time_column(tg_survey *file, size_t *time) {
    size_t width = file->layout->width, count[3] = {0}, last[3] = {0};
    for (size_t column = 3; column <= width; column++) {
        content kind = content_of(file, column);
        count[kind]++;
        last[kind] = column;
    }
    bool first_is_time = !count[UNIX_TIMES] && content_of(file, 1) == UNIX_TIMES &&
                         content_of(file, 2) != UNIX_TIMES;
    if (file->is_konect && width == 3 && !count[UNIX_TIMES] && tg_line_at(file, 0))
        return refuse(file, "this KONECT file has no timestamps: its third column is a weight", 3,
                      0);
    if (file->is_konect)
        *time = TG_MIN(width, 4);
    else if (first_is_time && (width > 3 || !count[NUMBERS]))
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

static bool is_used(const tg_layout *layout, size_t column) {
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++)
        if (layout->column[role] == column)
            return true;
    return false;
}

/* The source and the target, where nothing names them, are the first columns that are left. */
static void fill_in_ends(tg_layout *layout) {
    for (tg_role end = TG_SOURCE; end <= TG_TARGET; end++)
        for (size_t column = 1; !layout->column[end]; column++)
            layout->column[end] = is_used(layout, column) ? 0 : column;
}

#define SHOWN_LINE(line) (int)TG_MIN(strcspn((line)->at, "\r\n"), 400), (line)->at

static tg_status check_match(const tg_survey *file, const tg_header_match *match) {
    const tg_sample_line *header = file->header;
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++) {
        size_t one = match->column[role], other = match->rival[role];
        const char *name = tg_role_names[role];
        if (file->wishes.name[role].length && !one)
            tg_set_message("no column is named '%.*s' in: %.*s", TG_SHOWN(file->wishes.name[role]),
                           SHOWN_LINE(header));
        else if (other)
            tg_set_message("the %s could be '%.*s' or '%.*s': add --columns %s=%zu or %s=%zu", name,
                           TG_SHOWN(header->field[one - 1]), TG_SHOWN(header->field[other - 1]),
                           name, one, name, other);
        else
            continue;
        return tg_explain(TG_BAD_INPUT, "%s:%" PRIu64, file->draft->path, header->number);
    }
    return TG_OK;
}

/* Three columns can only be the source, the target and the time, so a header with unknown names
 * will do if the known ones leave the usual order possible. */
static bool fits_three_columns(const tg_survey *file) {
    const size_t *column = file->layout->column;
    bool has_stray_end = !column[TG_SOURCE] != !column[TG_TARGET] && column[TG_SOURCE] != 1 &&
                         column[TG_TARGET] != 2;
    bool has_time = column[TG_TIME] || !is_used(file->layout, 3);
    return file->header->split.filled == 3 && has_time && !has_stray_end && !column[TG_DURATION] &&
           !column[TG_ARRIVAL] && !column[TG_COST];
}

static tg_status use_header(tg_survey *file) {
    const tg_sample_line *header = file->header;
    tg_header_match match =
        tg_match_header(header, tg_next_row(file, file->first_row), &file->wishes);
    TG_TRY(check_match(file, &match));
    size_t *column = memcpy(file->layout->column, match.column, sizeof match.column);
    file->layout->scale = match.scale;
    tg_role missing = TG_SOURCE;
    while (missing <= TG_TIME && column[missing])
        missing++;
    if (missing <= TG_TIME && !fits_three_columns(file)) {
        char cause[512];
        TG_DESCRIBE(cause, "the header does not show the %s: %.*s", tg_role_names[missing],
                    SHOWN_LINE(header));
        return refuse(file, cause, 3, 0);
    }
    column[TG_TIME] = column[TG_TIME] ? column[TG_TIME] : 3;
    fill_in_ends(file->layout);
    if (missing <= TG_TIME || !match.named)
        tg_note("%s: taking line %" PRIu64 " as a header, and source=%zu,target=%zu,time=%zu",
                file->draft->path, header->number, column[TG_SOURCE], column[TG_TARGET],
                column[TG_TIME]);
    return TG_OK;
}

static tg_status use_positions(tg_survey *file) {
    tg_layout *layout = file->layout;
    const tg_wishes *wishes = &file->wishes;
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++)
        if (wishes->name[role].length && tg_line_at(file, 0))
            return tg_fail(TG_BAD_INPUT,
                           "%s:%" PRIu64
                           ": no header has a column named '%.*s'; --columns also takes positions",
                           file->draft->path, tg_line_at(file, 0)->number,
                           TG_SHOWN(wishes->name[role]));
    memcpy(layout->column, wishes->position, sizeof layout->column);
    if (file->is_wu && !is_used(layout, 4) && !wishes->is_given[TG_DURATION] &&
        !wishes->is_given[TG_ARRIVAL])
        layout->column[TG_DURATION] = 4;
    if (!layout->column[TG_TIME] && !file->is_konect && layout->width == 4 &&
        (file->is_wu || is_used(layout, 3) != is_used(layout, 4)))
        layout->column[TG_TIME] = is_used(layout, 3) ? 4 : 3;
    if (!layout->column[TG_TIME])
        TG_TRY(find_time_column(file, &layout->column[TG_TIME]));
    fill_in_ends(layout);
    return TG_OK;
}

static tg_status check_columns(const tg_survey *file) {
    const size_t *column = file->layout->column;
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++) {
        if (column[role] > file->layout->width && tg_line_at(file, file->first_row))
            return tg_fail(TG_BAD_INPUT,
                           "%s:%" PRIu64
                           ": the %s is to be in column %zu, but the rows have %zu columns",
                           file->draft->path, tg_line_at(file, file->first_row)->number,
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
static void settle_widths(const tg_survey *file) {
    tg_layout *layout = file->layout;
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++)
        layout->least_width = TG_MAX(layout->least_width, layout->column[role]);
    layout->width = TG_MAX(layout->width, layout->least_width);
    for (size_t column = layout->width; column > layout->least_width; column--)
        if (content_of(file, column) != TEXT)
            layout->least_width = column;
    layout->has_free_text = layout->separator == ' ' && layout->least_width < layout->width;
}

tg_status tg_assign_columns(tg_survey *file) {
    file->layout->width = file->is_wu    ? 4
                          : file->header ? file->header->split.count
                                         : usual_width(file);
    TG_TRY(file->header ? use_header(file) : use_positions(file));
    TG_TRY(check_columns(file));
    settle_widths(file);
    return TG_OK;
}
