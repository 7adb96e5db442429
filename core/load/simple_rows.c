/* The parser's fast path: rows of unquoted ASCII with one separator between fields and plain
 * decimal numbers. It reads eight bytes at a time, which the chunk's padding allows. */
#include "core/load/batch.h"

#include <string.h>

enum {
    MOST_SIMPLE_COLUMNS = 32,
    MOST_DIGITS = 18,
    UNUSED = TG_ROLE_COUNT
};

#define EACH_BYTE(value) (0x0101010101010101u * (value))

static inline uint64_t load_word(const char *at) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

/* How many of the word's bytes are digits before the first that is not. */
static inline unsigned leading_digits(uint64_t word) {
    uint64_t others = ((word + EACH_BYTE(0x46)) | (word - EACH_BYTE('0'))) & EACH_BYTE(0x80);
    return others ? (unsigned)__builtin_ctzll(others) / 8 : 8;
}

/* The value of the first `count` bytes, from 1 to 8, by combining neighbours three times. */
static inline uint64_t value_of(uint64_t word, unsigned count) {
    word = (word << (64 - 8 * count) & EACH_BYTE(0x0f)) * 2561 >> 8;
    word = (word & 0x00ff00ff00ff00ffu) * 6553601 >> 16;
    return (word & 0x0000ffff0000ffffu) * 42949672960001u >> 32;
}

/* Returns how many digits it took. With more than 19, the value is meaningless. */
static inline unsigned take_digits(const char *at, uint64_t *value) {
    uint64_t word = load_word(at);
    unsigned count = leading_digits(word), total = count;
    *value = count ? value_of(word, count) : 0;
    while (count == 8 && (count = leading_digits(word = load_word(at + total))) > 0) {
        *value = *value * (uint64_t)tg_power_of_ten[count] + value_of(word, count);
        total += count;
    }
    return total;
}

/* Up to a blank, a control character, a quote, a byte beyond ASCII or the separator. */
static inline char *skip_word(char *at, char separator) {
    for (;; at += 8) {
        uint64_t word = load_word(at), quotes = word ^ EACH_BYTE('"'),
                 ends = word ^ EACH_BYTE((unsigned char)separator);
        uint64_t stops =
            (word | (word - EACH_BYTE('!')) | (quotes - EACH_BYTE(1)) | (ends - EACH_BYTE(1))) &
            EACH_BYTE(0x80);
        if (stops)
            return at + __builtin_ctzll(stops) / 8;
    }
}

/* Each returns where the field stops, or NULL if it is not simple. */
static inline char *take_text(char *at, char separator) {
    char *stop = skip_word(at, separator);
    if (separator == ' ') /* a comment, or a time of day that belongs to the date before it */
        return stop == at || *at == '#' || memchr(at, ':', (size_t)(stop - at)) ? NULL : stop;
    while (stop > at && stop[0] == ' ' && stop[1] > ' ' && stop[1] != separator && stop[1] != '"' &&
           !(stop[1] & 0x80))
        stop = skip_word(stop + 1, separator);
    return stop;
}

static inline char *take_name(char *at, char separator, const char *chunk, tg_parsed_row *row,
                              int end) {
    unsigned digits = take_digits(at, &row->key[end]);
    char *stop = at + digits;
    if (digits - 1 >= MOST_DIGITS || (*at == '0' && digits > 1) ||
        (*stop != separator && *stop != '\n' && *stop != '\r' && *stop != '\t')) {
        stop = take_text(at, separator);
        if (!stop || stop == at)
            return NULL;
        row->key[end] = tg_name_key(at, (size_t)(stop - at));
    }
    row->name_at[end] = (uint32_t)(at - chunk);
    row->name_length[end] = (uint32_t)(stop - at);
    return stop;
}

static inline char *take_number(char *at, bool has_points, tg_parsed_row *row, int which) {
    uint64_t value, fraction;
    unsigned digits = take_digits(at, &value), places = 0;
    if (digits - 1 > MOST_DIGITS || value > TG_TIME_LIMIT)
        return NULL;
    at += digits;
    if (*at == '.') {
        places = take_digits(++at, &fraction);
        if (!has_points || digits + places > MOST_DIGITS)
            return NULL;
        at += places;
        value = value * (uint64_t)tg_power_of_ten[places] + fraction;
        for (; places > 0 && value % 10 == 0; places--)
            value /= 10;
    }
    row->digits[which] = (int64_t)value;
    row->places[which] = (uint8_t)places;
    return at;
}

/* False if the layout has something that only the general parser knows. */
static bool list_roles(const tg_layout *layout, uint8_t role_of[MOST_SIMPLE_COLUMNS]) {
    if (layout->width > MOST_SIMPLE_COLUMNS || layout->style != TG_TIME_NUMBER ||
        layout->column[TG_ARRIVAL] || layout->column[TG_HOUR])
        return false;
    memset(role_of, UNUSED, MOST_SIMPLE_COLUMNS);
    for (tg_role role = 0; role < TG_ROLE_COUNT; role++) {
        size_t column = layout->column[role];
        if (column && role_of[column - 1] != UNUSED)
            return false;
        if (column)
            role_of[column - 1] = (uint8_t)role;
    }
    return true;
}

static inline char *take_row(char *at, const uint8_t *role_of, size_t width, char separator,
                             bool has_points, const char *chunk, tg_parsed_row *row) {
    char other = (char)(separator == ' ' ? '\t' : separator);
    for (size_t column = 0;;) {
        int role = role_of[column];
        if (role <= TG_TARGET)
            at = take_name(at, separator, chunk, row, role);
        else if (role == UNUSED)
            at = take_text(at, separator);
        else
            at = take_number(at, has_points, row, role == TG_COST ? TG_VALUE_COST : role - TG_TIME);
        if (!at || ++column == width)
            break;
        if (*at != separator && *at != other)
            return NULL;
        at++;
    }
    while (at && *at != '\n' && tg_is_blank(*at))
        at++;
    return at && *at == '\n' ? at + 1 : NULL;
}

char *tg_parse_simple_rows(const tg_layout *layout, char *at, tg_batch *batch) {
    uint8_t role_of[MOST_SIMPLE_COLUMNS];
    if (!list_roles(layout, role_of))
        return at;
    const char *chunk = batch->chunk.bytes, separator = layout->separator;
    const bool has_points = layout->notation.decimal_mark == '.';
    const size_t width = layout->width, capacity = batch->capacity, first = batch->count;
    tg_parsed_row *rows = batch->row;
    uint32_t number = (uint32_t)batch->tally.rows;
    size_t count = first;
    /* The padding is no row, so this stops at the end of the chunk. */
    for (char *next; count < capacity && *at != '#' && *at != '%'; at = next) {
        tg_parsed_row *row = &rows[count];
        *row = (tg_parsed_row){.row = ++number};
        if (!(next = take_row(at, role_of, width, separator, has_points, chunk, row)))
            break;
        count++;
    }
    batch->count = count;
    batch->tally.rows += count - first;
    batch->tally.lines += count - first;
    return at;
}
