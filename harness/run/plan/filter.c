/* --only: terms on one field are alternatives, and every field must match. */
#include "core/command_line.h"
#include "core/memory.h"
#include "harness/run/plan/planner.h"

#include <fnmatch.h>
#include <string.h>

/* Those that a bare term is tried on, in order. A config comes after the experiments, and both
 * count as one field, so that a paper and another paper's table can be asked for together. */
static const char *const named_fields[] = {"experiment", "config", "dataset", "method"};

static bool fits(const char *pattern, const char *text) {
    return text && (strcmp(pattern, text) == 0 || fnmatch(pattern, text, 0) == 0);
}

static bool matches(const tg_draft *draft, const char *field, const char *pattern) {
    if (strcmp(field, "config") == 0) {
        const tg_config *config = draft->config;
        while (config && !fits(pattern, config->name))
            config = config->parent;
        return config != NULL;
    }
    if (strcmp(field, "threads") == 0) {
        char count[24];
        snprintf(count, sizeof count, "%zu", tg_json_count(draft->cell, "threads"));
        return fits(pattern, count);
    }
    if (strcmp(field, "dataset") == 0 && fits(pattern, draft->source.replaces))
        return true;
    for (size_t i = 0; strcmp(field, "experiment") == 0 && i < tg_item_count(draft->aliases); i++)
        if (fits(pattern, json_string_value(tg_item(draft->aliases, i))))
            return true;
    for (size_t i = 0; i < TG_COUNT_OF(named_fields); i++)
        if (strcmp(field, named_fields[i]) == 0)
            return fits(pattern, tg_text_at(draft->cell, field, NULL));
    const json_t *value = json_object_get(json_object_get(draft->cell, "options"), field);
    return fits(pattern, json_is_true(value) ? "true" : json_string_value(value));
}

static bool matches_some(const tg_planner *planner, const char *field, const char *pattern) {
    for (size_t i = 0; i < planner->draft_count; i++)
        if (matches(&planner->drafts[i], field, pattern))
            return true;
    return false;
}

static tg_status fail_unmatched(const tg_planner *planner, const char *term) {
    tg_suggestion nearest = {.word = term};
    for (size_t i = 0; i < planner->draft_count; i++) {
        const tg_draft *draft = &planner->drafts[i];
        tg_suggest(&nearest, tg_text_at(draft->cell, "experiment", ""));
        tg_suggest(&nearest, draft->config->name);
        tg_suggest(&nearest, draft->source.name);
        tg_suggest(&nearest, draft->method.label);
    }
    return tg_fail(TG_BAD_USAGE, "--only: '%s' matches nothing; the nearest name is '%s'", term,
                   nearest.best ? nearest.best : "");
}

/* `groups` holds, for each field, a list of [field, pattern]. */
static tg_status add_term(tg_planner *planner, const char *term, json_t *groups) {
    const char *field = NULL, *pattern = term, *equals = strchr(term, '=');
    for (size_t i = 0; !field && i < TG_COUNT_OF(named_fields); i++)
        if (matches_some(planner, named_fields[i], term))
            field = named_fields[i];
    if (!field && equals) {
        field = tg_keep_text(planner, json_stringn(term, (size_t)(equals - term)));
        pattern = equals + 1;
    }
    if (!field || !matches_some(planner, field, pattern))
        return fail_unmatched(planner, term);
    const char *group = strcmp(field, "config") == 0 ? "experiment" : field;
    if (!json_object_get(groups, group))
        json_object_set_new(groups, group, json_array());
    json_array_append_new(json_object_get(groups, group), json_pack("[ss]", field, pattern));
    return TG_OK;
}

static bool is_chosen(const tg_draft *draft, json_t *groups) {
    const char *group;
    json_t *terms;
    json_object_foreach(groups, group, terms) {
        bool matched = false;
        for (size_t i = 0; !matched && i < json_array_size(terms); i++) {
            const json_t *term = json_array_get(terms, i);
            matched = matches(draft, json_string_value(json_array_get(term, 0)),
                              json_string_value(json_array_get(term, 1)));
        }
        if (!matched)
            return false;
    }
    return true;
}

tg_status tg_filter_drafts(tg_planner *planner) {
    json_t *groups = tg_keep(planner, json_object());
    for (const char *const *only = planner->request->only; only && *only; only++) {
        for (const char *rest = *only; *rest; rest += *rest == ',') {
            size_t length = strcspn(rest, ",");
            const char *term = tg_keep_text(planner, json_stringn(rest, length));
            TG_TRY(term ? add_term(planner, term, groups) : fail_unmatched(planner, *only));
            rest += length;
        }
    }
    bool any = false;
    for (size_t i = 0; i < planner->draft_count; i++)
        any |= planner->drafts[i].chosen = is_chosen(&planner->drafts[i], groups);
    if (!any && json_object_size(groups) > 0)
        return tg_fail(TG_BAD_USAGE, "--only: no configuration matches all of the terms");
    return TG_OK;
}
