#include "harness/report/query/value.h"

#include "core/memory.h"
#include "harness/report/query/study.h"

#include <math.h>
#include <string.h>

static const tg_range unknown = {NAN, NAN};

tg_value tg_missing(tg_value_state state) {
    return (tg_value){.state = state, .number = NAN, .interval = unknown, .bounds = unknown};
}

tg_value tg_known(double number) {
    tg_range point = {number, number};
    return isfinite(number) ? (tg_value){.number = number, .interval = point, .bounds = point}
                            : tg_missing(TG_VALUE_BLANK);
}

tg_value tg_value_of_text(const char *text) {
    double number;
    if (!*text || strcmp(text, "-") == 0)
        return tg_missing(TG_VALUE_BLANK);
    tg_value value =
        tg_text_number(text, false, &number) ? tg_known(number) : tg_missing(TG_VALUE_TEXT);
    value.text = text;
    return value;
}

static bool is_same(tg_value a, tg_value b) {
    if (a.state != b.state)
        return false;
    return a.state == TG_VALUE_KNOWN ? a.number == b.number
                                     : strcmp(tg_value_mark(a), tg_value_mark(b)) == 0;
}

tg_value tg_single(const tg_values *values) {
    for (size_t i = 1; i < values->count; i++)
        if (!is_same(values->at[0], values->at[i]))
            return tg_missing(TG_VALUE_SEVERAL);
    return values->count ? values->at[0] : tg_missing(TG_VALUE_BLANK);
}

const char *tg_value_mark(tg_value value) {
    static const char *const marks[] = {"",      "",       "–",   "not run",     "no data",
                                        "INF",   "OOM",    "n/a", "unsupported", "crash",
                                        "wrong", "several"};
    return value.state == TG_VALUE_TEXT ? value.text : marks[value.state];
}

static double calculate(tg_operator operation, double a, double b) {
    return operation == TG_ADD        ? a + b
           : operation == TG_SUBTRACT ? a - b
           : operation == TG_MULTIPLY ? a * b
                                      : a / b;
}

static tg_range calculate_range(tg_operator operation, tg_range a, tg_range b) {
    if (operation == TG_DIVIDE && b.low <= 0 && b.high >= 0)
        return unknown;
    double corners[] = {calculate(operation, a.low, b.low), calculate(operation, a.low, b.high),
                        calculate(operation, a.high, b.low), calculate(operation, a.high, b.high)};
    tg_range range = {INFINITY, -INFINITY};
    for (size_t i = 0; i < TG_COUNT_OF(corners); i++) {
        if (isnan(corners[i]))
            return unknown;
        range = (tg_range){fmin(range.low, corners[i]), fmax(range.high, corners[i])};
    }
    return range;
}

/* A mark survives a change of unit, but INF over a time is no speed-up. */
static tg_value missing_result(tg_operator operation, tg_value left, tg_value right) {
    tg_value worse = left.state >= right.state ? left : right;
    bool rescaled = right.constant || (left.constant && operation == TG_MULTIPLY);
    bool stopped = worse.state == TG_VALUE_TIMEOUT || worse.state == TG_VALUE_MEMORY;
    if (worse.state == TG_VALUE_TEXT)
        return rescaled ? worse : tg_missing(TG_VALUE_BLANK);
    bool summed = operation == TG_ADD;
    return tg_missing(stopped && !rescaled && !summed ? TG_VALUE_UNFINISHED : worse.state);
}

static tg_value do_arithmetic(tg_operator operation, tg_value left, tg_value right) {
    bool known = left.state == TG_VALUE_KNOWN && right.state == TG_VALUE_KNOWN;
    tg_value result = known ? tg_known(calculate(operation, left.number, right.number))
                            : missing_result(operation, left, right);
    result.interval = calculate_range(operation, left.interval, right.interval);
    /* A baseline over itself is 1 in every repeat. */
    if (known && operation == TG_DIVIDE && left.number == right.number &&
        left.interval.low == right.interval.low && left.interval.high == right.interval.high)
        result.interval = (tg_range){1, 1};
    result.bounds = calculate_range(operation, left.bounds, right.bounds);
    result.constant = left.constant && right.constant;
    return result;
}

/* Counts must match exactly; 46.9 * 1000 may be off by a rounding. */
static bool is_equal(double a, double b) {
    bool counts = a == floor(a) && b == floor(b);
    return a == b || (!counts && fabs(a - b) <= 1e-12 * fabs(a));
}

static tg_value decide(bool surely, bool surely_not, tg_value left, tg_value right) {
    if (surely || surely_not)
        return tg_known(surely);
    return tg_missing(TG_MAX(TG_VALUE_BLANK, TG_MAX(left.state, right.state)));
}

tg_value tg_operate(tg_operator operation, tg_value left, tg_value right) {
    tg_range a = left.bounds, b = right.bounds;
    bool known = left.state == TG_VALUE_KNOWN && right.state == TG_VALUE_KNOWN;
    bool equal = known && is_equal(left.number, right.number);
    bool less = !equal && a.high < b.low, more = !equal && a.low > b.high;
    switch (operation) {
    case TG_LESS:
        return decide(less, equal || a.low >= b.high, left, right);
    case TG_AT_MOST:
        return decide(equal || a.high <= b.low, more, left, right);
    case TG_MORE:
        return decide(more, equal || a.high <= b.low, left, right);
    case TG_AT_LEAST:
        return decide(equal || a.low >= b.high, less, left, right);
    case TG_EQUAL:
        return decide(equal, less || more, left, right);
    case TG_UNEQUAL:
        return decide(less || more, equal, left, right);
    case TG_AND:
        return decide(known && left.number != 0 && right.number != 0,
                      left.number == 0 || right.number == 0, left, right);
    case TG_OR:
        return decide(fabs(left.number) > 0 || fabs(right.number) > 0,
                      left.number == 0 && right.number == 0, left, right);
    default:
        return do_arithmetic(operation, left, right);
    }
}
