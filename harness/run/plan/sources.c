/* What a data set entry names: the registry, a file, a generator, or nothing that can be had. */
#include "core/command_line.h"
#include "core/files.h"
#include "core/memory.h"
#include "harness/run/plan/planner.h"

#include <string.h>

static const char *kind_of(const tg_dataset *dataset) {
    return dataset->kind ? dataset->kind : "graph";
}

tg_status tg_registry_entry(const tg_planner *planner, const tg_config *config, const json_t *name,
                            const char *kind, const tg_dataset **dataset) {
    tg_suggestion nearest = {.word = json_string_value(name)};
    *dataset = tg_find_dataset(&planner->registry, nearest.word);
    if (*dataset && strcmp(kind_of(*dataset), kind) == 0)
        return TG_OK;
    for (size_t i = 0; i < planner->registry.count; i++)
        if (strcmp(kind_of(&planner->registry.datasets[i]), kind) == 0)
            tg_suggest(&nearest, planner->registry.datasets[i].name);
    return tg_config_fail(config, name, "the registry has no %s named '%s'; the nearest is '%s'",
                          kind, nearest.word, nearest.best ? nearest.best : "");
}

static tg_status read_file_source(tg_planner *planner, const tg_config *config, const json_t *file,
                                  tg_source *source) {
    source->shown_file = json_string_value(file);
    source->path = tg_keep_text(planner, tg_config_path(config, source->shown_file));
    if (source->path && (tg_is_file(source->path) || tg_is_folder(source->path)))
        return TG_OK;
    return tg_config_fail(config, file, "there is no file '%s' in %s", source->shown_file,
                          config->folder);
}

static tg_status read_named_source(tg_planner *planner, const tg_config *config, const json_t *name,
                                   tg_source *source) {
    if (!tg_find_dataset(&planner->registry, source->name)) {
        tg_status status = read_file_source(planner, config, name, source);
        if (status == TG_OK || strpbrk(source->name, "./"))
            return status;
    }
    TG_TRY(tg_registry_entry(planner, config, name, "graph", &source->dataset));
    source->shown_file = source->dataset->file;
    return TG_OK;
}

static tg_status read_generated(tg_planner *planner, const tg_config *config, json_t *flags,
                                const char *name, tg_source **sources, size_t *count) {
    json_t *sweep;
    TG_TRY(tg_sweep_flags(planner, config, "tgbench generate", flags, &sweep));
    if (!(*sources = tg_alloc(json_array_size(sweep), sizeof **sources)))
        return TG_OVER_LIMIT;
    for (; *count < json_array_size(sweep); ++*count) {
        json_t *generate = json_array_get(sweep, *count);
        const char *own = name ? name : tg_text_at(generate, "model", "graph");
        const char *label = tg_keep_text(
            planner, json_sprintf("%s%s", strstr(own, "synthetic") ? "" : "synthetic-", own));
        if (!label)
            return tg_fail(TG_OVER_LIMIT, "out of memory");
        (*sources)[*count] = (tg_source){.name = label,
                                         .generate = generate,
                                         .shown_file = json_object_get(generate, "colors") ||
                                                               json_object_get(generate, "size")
                                                           ? "synthetic.g"
                                                           : "synthetic.txt"};
    }
    return TG_OK;
}

tg_status tg_read_sources(tg_planner *planner, const tg_config *config, json_t *entry,
                          tg_source **sources, size_t *count) {
    *sources = NULL;
    *count = 0;
    json_t *name = json_is_string(entry) ? entry : json_object_get(entry, "name");
    json_t *file = json_object_get(entry, "file"), *flags = json_object_get(entry, "generate");
    tg_source source = {.name = json_string_value(name ? name : file),
                        .unavailable = tg_text_at(entry, "unavailable", NULL)};
    if ((file != NULL) + (flags != NULL) + (source.unavailable != NULL) > 1)
        return tg_config_fail(config, entry, "give only one of file, generate and unavailable");
    if (flags)
        return read_generated(planner, config, flags, source.name, sources, count);
    if (!source.name)
        return tg_config_fail(config, entry, "a data set needs a name, a file or generate");
    if (file)
        TG_TRY(read_file_source(planner, config, file, &source));
    else if (!source.unavailable)
        TG_TRY(read_named_source(planner, config, name, &source));
    if (!(*sources = tg_alloc(1, sizeof **sources)))
        return TG_OVER_LIMIT;
    (*sources)[(*count)++] = source;
    return TG_OK;
}
