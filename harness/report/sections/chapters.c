/* A run folder's report, in order: overview, claims, a chapter for each config, data, machine. */
#include "harness/report/sections/sections.h"

#include <string.h>

typedef struct chapter {
    const char *name;
    tg_yaml origin; /* only its path */
    tg_chapter_layout layout;
    tg_words experiments;
} chapter;

typedef struct book {
    tg_document *document;
    tg_study study;
    const char *prefix;
    TG_LIST(chapter) chapters;
} book;

const char *tg_run_title(const tg_run_folder *folder) {
    const json_t *top = json_array_get(json_object_get(folder->manifest, "configs"), 0);
    return tg_text_at(json_object_get(top, "report"), "title",
                      tg_text_at(folder->manifest, "name", "tgbench report"));
}

static tg_layout_reader reader_for(book *b, const chapter *part) {
    return (tg_layout_reader){.pool = b->study.pool, .yaml = &part->origin, .lenient = true};
}

static tg_status read_chapter(book *b, json_t *config) {
    chapter *part = TG_PUSH(b->study.pool, b->chapters);
    part->name = tg_text_at(config, "name", "results");
    part->origin.path = tg_pool_format(b->study.pool, "%s", tg_text_at(config, "path", "config"));
    tg_layout_reader reader = reader_for(b, part);
    TG_TRY(tg_read_chapter_layout(&reader, json_object_get(config, "report"), &part->layout));
    if (!part->layout.note)
        part->layout.note = tg_text_at(config, "description", NULL);
    return TG_OK;
}

static tg_status read_chapters(book *b) {
    const tg_run_folder *folder = b->study.folder;
    json_t *configs = json_object_get(folder->manifest, "configs");
    for (size_t i = 0; i == 0 || i < json_array_size(configs); i++)
        TG_TRY(read_chapter(b, json_array_get(configs, i)));
    /* Parts of a plan may have been run in any order; the manifest's list has the config's. */
    const json_t *experiments = json_object_get(folder->manifest, "experiments");
    size_t listed = json_array_size(experiments);
    for (size_t i = 0; i < listed + folder->cell_count; i++) {
        const char *name = i < listed ? tg_text_at(json_array_get(experiments, i), "name", "")
                                      : folder->cells[i - listed].experiment;
        const json_t *experiment = tg_find_named(folder->manifest, "experiments", name);
        size_t owner = b->chapters.count - 1;
        while (owner > 0 &&
               strcmp(b->chapters.at[owner].name, tg_text_at(experiment, "config", "")) != 0)
            owner--;
        tg_intern_word(b->study.pool, &b->chapters.at[owner].experiments, name);
    }
    return TG_OK;
}

static bool has_cells(const book *b, const tg_filter *filter) {
    for (size_t i = 0; i < b->study.folder->cell_count; i++)
        if (tg_filter_allows(filter, "experiment", b->study.folder->cells[i].experiment))
            return true;
    return false;
}

static bool was_planned(const book *b, const chapter *part) {
    return part->experiments.count > 0 &&
           has_cells(b, &(tg_filter){.key = "experiment", .values = part->experiments});
}

static void add_chapter_heading(book *b, const char *title) {
    tg_doc_add_heading(b->document, 1, "%s", tg_pool_join(b->study.pool, b->prefix, ": ", title));
}

static const char *chapter_title(const chapter *part) {
    return part->layout.title ? part->layout.title : part->name;
}

static void add_claims(book *b) {
    size_t total = 0, counts[TG_CLAIM_VERDICTS] = {0};
    for (size_t i = 0; i < b->chapters.count; i++)
        total += b->chapters.at[i].layout.claims.count;
    if (total == 0)
        return;
    add_chapter_heading(b, "Claims");
    size_t summary = b->document->blocks.count;
    tg_doc_add_paragraph(b->document, "(written last)");
    for (size_t i = 0; i < b->chapters.count; i++) {
        chapter *part = &b->chapters.at[i];
        if (part->layout.claims.count == 0)
            continue;
        if (b->chapters.count > 1)
            tg_doc_add_heading(b->document, 2, "%s", chapter_title(part));
        b->study.labels = part->layout.labels;
        tg_add_claims(b->document, &b->study, &part->layout, part->name, counts);
    }
    b->document->blocks.at[summary].text = tg_pool_format(
        b->study.pool,
        "Reproduced: %zu. Not reproduced: %zu. Not run: %zu. Each claim is a condition on our "
        "value, "
        "checked case by case. A case is undecided if its data is missing, or if a run did not "
        "finish and the time limit does not settle it.",
        counts[TG_CLAIM_REPRODUCED], counts[TG_CLAIM_NOT_REPRODUCED], counts[TG_CLAIM_NOT_RUN]);
}

static tg_status add_experiment(book *b, const chapter *part, const char *name) {
    json_t *experiment = tg_find_named(b->study.folder->manifest, "experiments", name);
    tg_layout_reader reader = reader_for(b, part);
    tg_table_layouts tables = {0};
    json_t *key = json_object_get(experiment, "report");
    TG_TRY(tg_read_table_layouts(&reader, key, name, &tables));
    /* An empty list says that another experiment's tables show these runs. */
    bool has_own = key && !json_is_null(key), started = has_own && tables.count == 0;
    tg_choose_layouts(&b->study, name, has_own, &tables);
    for (size_t i = 0; i < tables.count; i++) {
        tg_table_layout *table = &tables.at[i];
        if (!has_cells(b, table->where))
            continue;
        if (table->title || !started)
            tg_doc_add_heading(b->document, 2, "%s", table->title ? table->title : name);
        if (!started && tg_text_at(experiment, "description", NULL))
            tg_doc_add_paragraph(b->document, "%s", tg_text_at(experiment, "description", ""));
        started = true;
        tg_add_laid_out_table(b->document, &b->study, table);
    }
    return TG_OK;
}

static tg_status add_chapter(book *b, const chapter *part) {
    bool top = part == b->chapters.at; /* whose title and note open the document */
    add_chapter_heading(b, top ? "Results" : chapter_title(part));
    if (!top && part->layout.note)
        tg_doc_add_paragraph(b->document, "%s", part->layout.note);
    b->study.labels = part->layout.labels;
    for (size_t i = 0; i < part->experiments.count; i++)
        TG_TRY(add_experiment(b, part, part->experiments.at[i]));
    return TG_OK;
}

tg_status tg_add_run_folder(tg_document *document, const tg_run_folder *folder,
                            const char *prefix) {
    book b = {document, {.pool = &document->pool, .folder = folder}, prefix, {0}};
    TG_TRY(read_chapters(&b));
    if (prefix)
        add_chapter_heading(&b, tg_run_title(folder));
    if (b.chapters.at[0].layout.note)
        tg_doc_add_paragraph(document, "%s", b.chapters.at[0].layout.note);
    tg_add_overview(document, folder);
    add_claims(&b);
    for (size_t i = 0; i < b.chapters.count; i++)
        if (was_planned(&b, &b.chapters.at[i]))
            TG_TRY(add_chapter(&b, &b.chapters.at[i]));
    add_chapter_heading(&b, "Data, machine and build");
    tg_add_dataset_table(document, folder);
    tg_add_machine_tables(document, folder);
    return TG_OK;
}
