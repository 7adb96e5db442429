/* Precedence climbing. The limit on length also bounds the depth of every recursion on the tree. */
#include "core/command_line.h"
#include "core/memory.h"
#include "harness/report/query/expression.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_EXPRESSION = 2000,
    TIGHTEST = 5,
};

/* A spelling comes before any that it starts with. */
static const struct {
    const char *spelling;
    tg_operator operation;
    int precedence;
} operators[] = {
    {"or", TG_OR, 1},    {"and", TG_AND, 2},    {"<=", TG_AT_MOST, 3}, {">=", TG_AT_LEAST, 3},
    {"==", TG_EQUAL, 3}, {"!=", TG_UNEQUAL, 3}, {"<", TG_LESS, 3},     {">", TG_MORE, 3},
    {"+", TG_ADD, 4},    {"-", TG_SUBTRACT, 4}, {"*", TG_MULTIPLY, 5}, {"/", TG_DIVIDE, 5},
};

typedef struct parser {
    tg_pool *pool;
    const char *at;
} parser;

static tg_expression *new_expression(tg_pool *pool, tg_expression_kind kind) {
    tg_expression *expression = tg_pool_alloc(pool, 1, sizeof *expression);
    expression->kind = kind;
    return expression;
}

const tg_expression *tg_name_expression(tg_pool *pool, const char *name, const tg_filter *filter) {
    tg_expression *expression = new_expression(pool, TG_EXPRESSION_NAME);
    expression->name = expression->text = name;
    expression->filter = filter;
    return expression;
}

const tg_expression *tg_operation_expression(tg_pool *pool, tg_operator operation,
                                             const tg_expression *left,
                                             const tg_expression *right) {
    tg_expression *expression = new_expression(pool, TG_EXPRESSION_OPERATION);
    expression->operation = operation;
    expression->operands[0] = left;
    expression->operands[1] = right;
    return expression;
}

static void skip_spaces(parser *p) {
    while (isspace((unsigned char)*p->at))
        p->at++;
}

static bool take(parser *p, const char *token) {
    skip_spaces(p);
    const char *after = tg_after_prefix(p->at, token);
    if (after)
        p->at = after;
    return after != NULL;
}

static tg_status expected(const parser *p, const char *what) {
    return *p->at ? tg_fail(TG_BAD_INPUT, "expected %s at '%.24s'", what, p->at)
                  : tg_fail(TG_BAD_INPUT, "expected %s at the end", what);
}

/* Up to one of `stops`, without the spaces around it; or between double quotes. */
static const char *take_word(parser *p, const char *stops) {
    skip_spaces(p);
    const char *start = p->at, *closing = *start == '"' ? strchr(start + 1, '"') : NULL;
    if (closing) {
        p->at = closing + 1;
        return tg_pool_format(p->pool, "%.*s", (int)(closing - start - 1), start + 1);
    }
    size_t length = strcspn(start, stops);
    p->at += length;
    while (length && isspace((unsigned char)start[length - 1]))
        length--;
    return tg_pool_format(p->pool, "%.*s", (int)length, start);
}

static tg_status parse_brackets(parser *p, const tg_filter **filter) {
    do {
        tg_filter *condition = tg_pool_alloc(p->pool, 1, sizeof *condition);
        *condition = (tg_filter){.key = take_word(p, "=,]"), .outer = *filter};
        if (!*condition->key || !take(p, "="))
            return expected(p, "key=value");
        if (!take(p, "*"))
            do
                *TG_PUSH(p->pool, condition->values) = take_word(p, "|,]");
            while (take(p, "|"));
        *filter = condition;
    } while (take(p, ","));
    return take(p, "]") ? TG_OK : expected(p, "']'");
}

static tg_status parse_level(parser *p, int precedence, const tg_expression **result);

static tg_status parse_call(parser *p, const char *name, const tg_expression **result) {
    tg_expression *call = new_expression(p->pool, TG_EXPRESSION_CALL);
    call->function = tg_find_function(name);
    if (!call->function) {
        tg_suggestion nearest = {.word = name};
        for (const tg_function *function = tg_functions; function->name; function++)
            tg_suggest(&nearest, function->name);
        return tg_fail(TG_BAD_INPUT, "unknown function '%s'; did you mean '%s'?", name,
                       nearest.best);
    }
    for (size_t i = 0; i < call->function->arity; i++) {
        if (i > 0 && !take(p, ","))
            return expected(p, "a second argument");
        TG_TRY(parse_level(p, 1, &call->operands[i]));
    }
    *result = call;
    return take(p, ")") ? TG_OK : expected(p, "')'");
}

static tg_status parse_operand(parser *p, const tg_expression **result) {
    if (take(p, "(")) {
        TG_TRY(parse_level(p, 1, result));
        return take(p, ")") ? TG_OK : expected(p, "')'");
    }
    if (isdigit((unsigned char)p->at[*p->at == '-' || *p->at == '.'])) {
        char *end;
        tg_expression *number = new_expression(p->pool, TG_EXPRESSION_NUMBER);
        number->number = strtod(p->at, &end);
        p->at = end;
        *result = number;
        return TG_OK;
    }
    if (!isalpha((unsigned char)*p->at) && *p->at != '_' && *p->at != '"')
        return expected(p, "a name or a number");
    const char *name = take_word(p, " \t\n+*/()[],<>=!");
    if (take(p, "("))
        return parse_call(p, name, result);
    const tg_filter *filter = NULL;
    if (take(p, "["))
        TG_TRY(parse_brackets(p, &filter));
    *result = tg_name_expression(p->pool, name, filter);
    return TG_OK;
}

static bool take_operator(parser *p, int precedence, tg_operator *operation) {
    for (size_t i = 0; i < TG_COUNT_OF(operators); i++)
        if (operators[i].precedence == precedence && take(p, operators[i].spelling)) {
            *operation = operators[i].operation;
            return true;
        }
    return false;
}

static tg_status parse_level(parser *p, int precedence, const tg_expression **result) {
    if (precedence > TIGHTEST)
        return parse_operand(p, result);
    TG_TRY(parse_level(p, precedence + 1, result));
    for (tg_operator operation; take_operator(p, precedence, &operation);) {
        const tg_expression *right;
        TG_TRY(parse_level(p, precedence + 1, &right));
        *result = tg_operation_expression(p->pool, operation, *result, right);
    }
    return TG_OK;
}

tg_status tg_parse_expression(tg_pool *pool, const char *text, const tg_expression **expression) {
    if (strlen(text) > LONGEST_EXPRESSION)
        return tg_fail(TG_BAD_INPUT, "an expression may have %d characters", LONGEST_EXPRESSION);
    parser p = {pool, text};
    const tg_expression *root;
    TG_TRY(parse_level(&p, 1, &root));
    if (*p.at)
        return expected(&p, "an operator");
    tg_expression *whole = new_expression(pool, root->kind);
    *whole = *root;
    whole->text = text;
    *expression = whole;
    return TG_OK;
}

static const char *name_unit(const char *name) {
    static const char *const endings[][2] = {{"seconds", "s"}, {"bytes", "B"}};
    for (size_t i = 0; i < TG_COUNT_OF(endings); i++) {
        size_t length = strlen(name), ending = strlen(endings[i][0]);
        if (length >= ending && strcmp(name + length - ending, endings[i][0]) == 0)
            return endings[i][1];
    }
    return NULL;
}

const char *tg_expression_unit(const tg_expression *expression) {
    if (expression->kind == TG_EXPRESSION_NUMBER)
        return NULL;
    if (expression->kind == TG_EXPRESSION_NAME)
        return name_unit(expression->name);
    const char *left = tg_expression_unit(expression->operands[0]);
    if (expression->kind == TG_EXPRESSION_CALL)
        return expression->function->keeps_unit ? left : NULL;
    const char *right = tg_expression_unit(expression->operands[1]);
    if (expression->operation == TG_DIVIDE && right)
        return left && strcmp(left, right) == 0 ? "×" : NULL;
    return expression->operation > TG_DIVIDE ? NULL : left ? left : right;
}
