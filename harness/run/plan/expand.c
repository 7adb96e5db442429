/* The outer loops of a plan: configs, experiments, data sets and cases. */
#include "core/memory.h"
#include "harness/run/plan/place.h"

#include <stdlib.h>
#include <string.h>

static bool is_enabled(const json_t *entry) {
    bool enabled = true;
    tg_parse_truth(tg_text_at(entry, "enabled", NULL), &enabled);
    return enabled;
}

static tg_status expand_graph(tg_place *place, const tg_settings *settings, json_t *cases) {
    size_t *at = place->at;
    for (at[TG_AT_CASE] = 0; at[TG_AT_CASE] < json_array_size(cases); at[TG_AT_CASE]++) {
        place->case_options = json_array_get(cases, at[TG_AT_CASE]);
        for (at[TG_AT_METHOD] = 0; at[TG_AT_METHOD] < place->method_count; at[TG_AT_METHOD]++)
            TG_TRY(tg_add_drafts(place, settings));
        place->cases++;
    }
    return TG_OK;
}

/* Sets *name to the entry's, and marks its graphs as standing in for the name that was there. */
static tg_status expand_entry(tg_place *place, const tg_settings *inherited, json_t *entry,
                              const char **name) {
    tg_settings settings = *inherited;
    TG_TRY(tg_apply_settings(place->config, entry, &settings));
    json_t *cases;
    TG_TRY(
        tg_sweep_options(place->planner, &settings, place->methods, place->method_count, &cases));
    tg_source *sources;
    size_t count;
    tg_status status = tg_read_sources(place->planner, place->config, entry, &sources, &count);
    for (size_t i = 0; status == TG_OK && i < count; i++) {
        sources[i].replaces = place->depth > 0 ? *name : NULL;
        if (sources[i].replaces && strcmp(sources[i].name, *name) == 0)
            status = tg_config_fail(place->config, entry, "a fallback needs a name of its own");
        place->source = &sources[i];
        place->at[TG_AT_GRAPH] = i;
        if (status == TG_OK)
            status = expand_graph(place, &settings, cases);
    }
    if (status == TG_OK && place->depth == 0 && count > 0)
        *name = sources[0].name;
    place->source = NULL;
    free(sources);
    return status;
}

static tg_status expand_dataset(tg_place *place, const tg_settings *settings, json_t *entry,
                                json_t *expect) {
    const char *name = NULL;
    size_t first_case = place->cases, next_case = first_case;
    for (place->depth = 0; entry && is_enabled(entry); place->depth++) {
        /* The experiment's digests are not those of a stand-in. */
        json_t *own = json_object_get(entry, "expect");
        place->expect = own || place->depth > 0 ? own : expect;
        place->cases = first_case;
        TG_TRY(expand_entry(place, settings, entry, &name));
        next_case = place->depth == 0 ? place->cases : next_case;
        entry = json_object_get(entry, "fallback");
    }
    place->cases = next_case;
    place->at[TG_AT_ENTRY]++;
    return TG_OK;
}

static tg_status check_comparable(const tg_place *place, const tg_planned_method *method) {
    const char *problem = tg_text_at(method->description, "problem", NULL);
    for (const tg_planned_method *other = place->methods; other < method; other++) {
        if (strcmp(other->label, method->label) == 0)
            return tg_config_fail(place->config, method->entry,
                                  "two methods are named '%s'; write {name: ..., method: ...}",
                                  method->label);
        if (problem && strcmp(tg_text_at(other->description, "problem", problem), problem) != 0)
            return tg_config_fail(place->config, method->entry,
                                  "%s and %s solve different problems; give each an experiment",
                                  other->label, method->label);
    }
    return TG_OK;
}

static tg_status read_methods(tg_place *place, json_t *entries, tg_planned_method *methods) {
    place->methods = methods;
    place->method_count = 0;
    for (size_t i = 0; i < tg_item_count(entries); i++) {
        if (!is_enabled(tg_item(entries, i)))
            continue;
        tg_planned_method *method = &methods[place->method_count++];
        TG_TRY(tg_read_method(place->planner, place->config, tg_item(entries, i), method));
        TG_TRY(check_comparable(place, method));
    }
    return TG_OK;
}

static tg_status list_experiment(const tg_place *place, json_t *experiment) {
    static const char *const needed[] = {"name", "datasets", "methods"};
    for (size_t i = 0; i < TG_COUNT_OF(needed); i++)
        if (tg_item_count(json_object_get(experiment, needed[i])) == 0)
            return tg_config_fail(place->config, experiment, "an experiment needs '%s'", needed[i]);
    json_t *listed = json_object_get(place->planner->plan, "experiments");
    for (size_t i = 0; i < json_array_size(listed); i++)
        if (strcmp(tg_text_at(json_array_get(listed, i), "name", ""), place->experiment) == 0)
            return tg_config_fail(place->config, experiment, "two experiments are named '%s'",
                                  place->experiment);
    json_array_append_new(listed, json_pack("{ss ss sO? sO?}", "name", place->experiment, "config",
                                            place->config->name, "description",
                                            json_object_get(experiment, "description"), "report",
                                            json_object_get(experiment, "report")));
    return TG_OK;
}

static tg_status expand_experiment(tg_place *place, const tg_settings *inherited,
                                   json_t *experiment) {
    place->experiment = tg_text_at(experiment, "name", "");
    place->aliases = json_object_get(experiment, "aliases");
    TG_TRY(list_experiment(place, experiment));
    tg_settings settings = *inherited;
    TG_TRY(tg_apply_settings(place->config, experiment, &settings));
    json_t *entries = json_object_get(experiment, "methods");
    json_t *datasets = json_object_get(experiment, "datasets");
    tg_planned_method *methods = tg_alloc(tg_item_count(entries), sizeof *methods);
    tg_status status = methods ? read_methods(place, entries, methods) : TG_OVER_LIMIT;
    for (size_t i = 0; status == TG_OK && i < tg_item_count(datasets); i++)
        status = expand_dataset(place, &settings, tg_item(datasets, i),
                                json_object_get(experiment, "expect"));
    place->methods = NULL;
    free(methods);
    return status;
}

static tg_status inherit_settings(const tg_config *config, tg_settings *settings) {
    if (config->parent)
        TG_TRY(inherit_settings(config->parent, settings));
    return tg_apply_settings(config, config->yaml.root, settings);
}

tg_status tg_expand_configs(tg_planner *planner) {
    tg_place place = {.planner = planner};
    for (place.config = planner->configs; place.config; place.config = place.config->next) {
        tg_settings settings;
        tg_default_settings(&settings);
        TG_TRY(inherit_settings(place.config, &settings));
        json_t *experiments = json_object_get(place.config->yaml.root, "experiments");
        for (size_t i = 0; i < tg_item_count(experiments); i++)
            if (is_enabled(tg_item(experiments, i)))
                TG_TRY(expand_experiment(&place, &settings, tg_item(experiments, i)));
    }
    return TG_OK;
}
