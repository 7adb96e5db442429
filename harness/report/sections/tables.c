/* A grid as a table. */
#include "harness/report/sections/grid.h"
#include "harness/report/sections/sections.h"

#include <math.h>
#include <string.h>

const char *tg_value_text(tg_pool *pool, tg_value value, const char *unit) {
    if (value.state != TG_VALUE_KNOWN)
        return tg_value_mark(value);
    bool beyond_doubles = value.text && !unit && fabs(value.number) >= 0x1p53;
    return beyond_doubles ? value.text : tg_doc_number(pool, value.number, unit);
}

static tg_doc_cell *add_value(tg_doc_table *table, tg_value value, const char *unit) {
    tg_doc_cell *cell =
        tg_doc_add_number(table, value.number, value.interval.low, value.interval.high, unit);
    cell->text = tg_value_text(table->pool, value, unit);
    bool shown = value.state == TG_VALUE_TEXT || value.state == TG_VALUE_TIMEOUT ||
                 value.state == TG_VALUE_MEMORY;
    if (shown)
        cell->tone = TG_DOC_PLAIN;
    if (value.state >= TG_VALUE_CRASH)
        cell->tone = TG_DOC_BAD;
    return cell;
}

const char *tg_quoted_text(tg_pool *pool, tg_value value, const char *unit) {
    const char *text = tg_value_text(pool, value, unit);
    size_t length = strspn(text, "-0123456789,."), kept = length;
    if (value.state != TG_VALUE_KNOWN || !memchr(text, '.', length))
        return text;
    while (text[kept - 1] == '0')
        kept--;
    kept -= text[kept - 1] == '.';
    return tg_pool_format(pool, "%.*s%s", (int)kept, text, text + length);
}

static void add_entry(tg_doc_table *table, const tg_grid_entry *entry,
                      const tg_column_layout *layout, bool mark_differences) {
    tg_doc_cell *cell = add_value(table, entry->ours, layout->unit);
    cell->detail = entry->detail;
    if (mark_differences && entry->holds.number == 0) {
        cell->text = tg_pool_format(table->pool, "≠ %s", cell->text);
        cell->tone = TG_DOC_BAD;
    }
    if (!layout->paper)
        return;
    cell = add_value(table, entry->paper, layout->unit);
    cell->text = tg_quoted_text(table->pool, entry->paper, layout->unit);
    cell->detail = entry->source;
    cell->tone = TG_DOC_QUOTED;
}

static void add_heading(tg_doc_table *table, const tg_grid_column *column) {
    const tg_column_layout *layout = column->layout;
    const char *title = layout->title || *column->variant ? layout->title : layout->value->text;
    if (layout->paper) {
        const char *group = tg_pool_join(table->pool, title, ", ", column->variant);
        tg_doc_add_column(table, *group ? group : NULL, "ours", TG_DOC_NUMBER);
        tg_doc_add_column(table, *group ? group : NULL, "paper", TG_DOC_NUMBER);
    } else if (*column->variant) {
        tg_doc_add_column(table, title ? title : tg_axis_name(layout), column->variant,
                          TG_DOC_NUMBER);
    } else {
        tg_doc_add_column(table, layout->group, title, TG_DOC_NUMBER);
    }
}

static void add_keys(tg_doc_table *table, const tg_grid *grid, size_t row) {
    for (size_t k = 0; k < grid->layout->rows.count; k++) {
        const char *key = grid->layout->rows.at[k], *value = grid->rows.at[row].at[k];
        tg_doc_add_text(table, "%s", tg_value_label(grid->study, key, value));
    }
}

static void add_outcome(tg_doc_table *table, tg_value holds) {
    bool decided = holds.state == TG_VALUE_KNOWN, held = decided && holds.number != 0;
    tg_doc_cell *cell = tg_doc_add_text(table, "%s", held ? "yes" : decided ? "no" : "undecided");
    cell->tone = held ? TG_DOC_GOOD : decided ? TG_DOC_BAD : TG_DOC_MUTED;
}

static tg_doc_table *add_table(tg_document *document, const tg_grid *grid, const char *caption,
                               bool cases) {
    tg_doc_table *table = tg_doc_add_table(document, grid->layout->name, caption);
    for (size_t k = 0; k < grid->layout->rows.count; k++)
        tg_doc_add_column(table, NULL, tg_key_label(grid->study, grid->layout->rows.at[k]),
                          TG_DOC_LABEL);
    for (size_t column = 0; column < grid->columns.count; column++)
        add_heading(table, &grid->columns.at[column]);
    if (cases)
        tg_doc_add_column(table, NULL, "holds", TG_DOC_LABEL);
    for (size_t row = 0; row < grid->rows.count; row++) {
        add_keys(table, grid, row);
        for (size_t column = 0; column < grid->columns.count; column++)
            add_entry(table, tg_grid_at(grid, row, column), grid->columns.at[column].layout,
                      !cases);
        if (cases)
            add_outcome(table, tg_grid_at(grid, row, 0)->holds);
    }
    return table;
}

tg_doc_table *tg_add_case_table(tg_document *document, const tg_grid *grid, const char *caption) {
    return add_table(document, grid, caption, true);
}

/* Rows that come from answers cannot show a data set that gave none. */
static void add_absent_datasets(tg_document *document, const tg_grid *grid) {
    tg_study *study = grid->study;
    const tg_table_layout *layout = grid->layout;
    tg_words key = {(const char *[]){"dataset"}, 1};
    tg_tuples datasets = tg_distinct(study, layout->where, &key, NULL);
    size_t position = tg_find_word(&layout->rows, "dataset");
    const char *absent = NULL;
    for (size_t d = 0; d < datasets.count; d++) {
        const char *name = datasets.at[d].at[0];
        bool listed = position == layout->rows.count && grid->rows.count > 0;
        for (size_t row = 0; !listed && row < grid->rows.count; row++)
            listed = strcmp(grid->rows.at[row].at[position], name) == 0;
        if (!listed)
            absent =
                tg_pool_join(study->pool, absent, ", ", tg_value_label(study, "dataset", name));
    }
    if (absent)
        tg_doc_add_paragraph(document, "There is no answer to show for %s.", absent);
}

void tg_add_laid_out_table(tg_document *document, tg_study *study, const tg_table_layout *layout) {
    tg_grid grid = tg_make_grid(study, layout);
    bool drawn = layout->plot && tg_add_grid_figure(document, &grid);
    const char *sources = NULL;
    for (size_t i = 0; i < grid.sources.count; i++)
        sources = tg_pool_join(study->pool, sources, "; ", grid.sources.at[i]);
    if (sources)
        sources = tg_pool_format(study->pool, "Published figures: %s.", sources);
    const char *caption = tg_pool_join(study->pool, drawn ? NULL : layout->caption, " ", sources);
    if (layout->plot && layout->plot->kind == TG_PLOT_BOX)
        caption = tg_pool_join(study->pool, "Medians, with the least and the most.", " ", caption);
    bool figure_only = layout->automatic && layout->plot;
    /* Where nothing could be drawn, the table is unfolded to show the gaps. */
    if (grid.rows.count > 0 && (drawn || !figure_only))
        add_table(document, &grid, caption, false)->folded =
            layout->folded && (drawn || !layout->plot);
    if (!layout->automatic)
        add_absent_datasets(document, &grid);
    if (layout->note)
        tg_doc_add_paragraph(document, "%s", layout->note);
}
