#include "harness/report/sections/grid.h"
#include "harness/report/sections/sections.h"

#include <string.h>

typedef struct tally {
    size_t held, failed, undecided;
} tally;

static tally count_cases(const tg_grid *grid) {
    tally cases = {0};
    for (size_t row = 0; row < grid->rows.count; row++) {
        tg_value holds = tg_grid_at(grid, row, 0)->holds;
        cases.undecided += holds.state != TG_VALUE_KNOWN;
        cases.held += holds.state == TG_VALUE_KNOWN && holds.number != 0;
        cases.failed += holds.number == 0;
    }
    return cases;
}

static tg_claim_verdict judge(tg_quantifier quantifier, tally cases) {
    if (cases.held + cases.failed == 0)
        return TG_CLAIM_NOT_RUN;
    bool reproduced = quantifier == TG_FOR_ALL    ? cases.failed == 0
                      : quantifier == TG_FOR_MOST ? cases.held > cases.failed
                                                  : cases.held > 0;
    return reproduced ? TG_CLAIM_REPRODUCED : TG_CLAIM_NOT_REPRODUCED;
}

static const char *describe_cases(tg_pool *pool, const tg_claim_layout *claim, tally cases) {
    static const char *const quantifiers[] = {"all", "most", "one"};
    const char *condition = claim->cases.columns.at[0].holds->text;
    size_t decided = cases.held + cases.failed;
    if (decided == 0)
        return tg_pool_format(pool, "%s: no case decided", condition);
    if (decided == 1 && cases.undecided == 0)
        return tg_pool_format(pool, "%s: %s", condition, cases.held ? "holds" : "fails");
    return tg_pool_format(pool, "%s: holds in %zu of %zu (needs %s)%s", condition, cases.held,
                          decided, quantifiers[claim->quantifier],
                          cases.undecided ? tg_pool_format(pool, "; %zu undecided", cases.undecided)
                                          : "");
}

/* Ours over the decided cases. Theirs over the same cases, or over all if those have none. */
static const char *describe_range(const tg_grid *grid, bool paper, bool decided_only) {
    tg_pool *pool = grid->study->pool;
    tg_value least = tg_missing(TG_VALUE_BLANK), most = least;
    const tg_column_layout *column = &grid->layout->columns.at[0];
    if (paper && column->paper && column->paper->kind == TG_EXPRESSION_NUMBER)
        least = most = tg_known(column->paper->number);
    const char *mark = NULL;
    for (size_t row = 0; row < grid->rows.count; row++) {
        const tg_grid_entry *entry = tg_grid_at(grid, row, 0);
        tg_value value = paper ? entry->paper : entry->ours;
        if (decided_only && entry->holds.state != TG_VALUE_KNOWN)
            continue;
        if (value.state == TG_VALUE_KNOWN) {
            least = least.number <= value.number ? least : value;
            most = most.number >= value.number ? most : value;
        } else if (value.state == TG_VALUE_TEXT || value.state >= TG_VALUE_TIMEOUT) {
            mark = value.state == TG_VALUE_UNFINISHED ? "INF" : tg_value_mark(value);
        }
    }
    if (least.state != TG_VALUE_KNOWN)
        return mark ? mark : paper && decided_only ? describe_range(grid, true, false) : "–";
    const char *unit = column->unit;
    const char *from = paper ? tg_quoted_text(pool, least, unit) : tg_value_text(pool, least, unit);
    const char *to = paper ? tg_quoted_text(pool, most, unit) : tg_value_text(pool, most, unit);
    const char *range = tg_pool_join(pool, from, " to ", strcmp(from, to) != 0 ? to : NULL);
    return tg_pool_join(pool, range, "; some ", mark);
}

static tg_claim_verdict add_claim_row(tg_doc_table *table, const tg_claim_layout *claim,
                                      const tg_grid *grid, const char *link) {
    static const char *const words[] = {"reproduced", "not reproduced", "not run"};
    static const tg_doc_tone tones[] = {TG_DOC_GOOD, TG_DOC_BAD, TG_DOC_MUTED};
    tg_pool *pool = table->pool;
    tally cases = count_cases(grid);
    tg_claim_verdict verdict = judge(claim->quantifier, cases);
    const char *source = claim->source ? tg_pool_format(pool, "(%s)", claim->source) : NULL;
    const char *statement = tg_pool_join(pool, claim->claim, " ", source);
    tg_doc_add_text(table, "%s", tg_pool_join(pool, statement, ". ", claim->note));
    tg_doc_cell *cell = tg_doc_add_text(table, "%s", words[verdict]);
    cell->tone = tones[verdict];
    cell->link = link;
    tg_doc_add_text(table, "%s", describe_range(grid, false, true))->detail =
        tg_pool_format(pool, "value: %s", claim->cases.columns.at[0].value->text);
    tg_doc_add_text(table, "%s", describe_range(grid, true, true))->tone = TG_DOC_QUOTED;
    tg_doc_add_text(table, "%s", describe_cases(pool, claim, cases));
    return verdict;
}

void tg_add_claims(tg_document *document, tg_study *study, const tg_chapter_layout *chapter,
                   const char *name, size_t counts[TG_CLAIM_VERDICTS]) {
    tg_pool *pool = study->pool;
    tg_doc_table *table = tg_doc_add_table(document, tg_pool_format(pool, "%s-claims", name), NULL);
    tg_doc_add_column(table, NULL, "claim", TG_DOC_PROSE);
    tg_doc_add_column(table, NULL, "verdict", TG_DOC_LABEL);
    tg_doc_add_column(table, NULL, "our value", TG_DOC_PROSE);
    tg_doc_add_column(table, NULL, "the paper's", TG_DOC_PROSE);
    tg_doc_add_column(table, NULL, "cases", TG_DOC_PROSE);
    for (size_t i = 0; i < chapter->claims.count; i++) {
        tg_claim_layout *claim = &chapter->claims.at[i];
        tg_column_layout *column = &claim->cases.columns.at[0];
        claim->cases.name = tg_pool_format(pool, "%s-claim-%zu", name, i + 1);
        column->title = "value";
        tg_grid grid = tg_make_grid(study, &claim->cases);
        tg_doc_table *cases = NULL;
        if (grid.rows.count > 0) {
            cases =
                tg_add_case_table(document, &grid, tg_pool_format(pool, "Cases: %s", claim->claim));
            cases->folded = true;
        }
        counts[add_claim_row(table, claim, &grid, cases ? cases->name : NULL)]++;
    }
}
