/* Which data can be had: a data set runs, gives way to its fallback, or leaves a gap. */
#include "core/json.h"
#include "harness/run/plan/planner.h"

#include <stdlib.h>
#include <string.h>

static bool downloads_allowed(void) {
    const char *offline = getenv("TGBENCH_OFFLINE");
    return !offline || !*offline || strcmp(offline, "0") == 0;
}

static tg_status obtain(const tg_planner *planner, const tg_dataset *dataset, json_t **found) {
    const tg_plan_request *request = planner->request;
    char *path = NULL;
    tg_status status = tg_obtain_dataset(dataset, request->data_folder, !request->dry, &path);
    char *absolute = status == TG_OK ? realpath(path, NULL) : NULL;
    if (status == TG_OK)
        *found = json_pack("{ss}", "path", absolute);
    else if (status == TG_UNSUPPORTED && request->dry && dataset->url && downloads_allowed())
        *found = json_pack("{ss}", "path", dataset->file);
    else if (status == TG_UNSUPPORTED)
        *found = json_pack("{so}", "gap", tg_json_text(tg_message()));
    if (!*found && status == TG_OK)
        status = tg_fail(TG_BAD_INPUT, "%s: the path is not UTF-8, so it cannot be recorded", path);
    free(path);
    free(absolute);
    return *found ? TG_OK : status;
}

tg_status tg_locate_dataset(tg_planner *planner, const tg_dataset *dataset, const char **path,
                            const char **gap) {
    const char *question = tg_keep_text(planner, json_sprintf("dataset %s", dataset->name));
    json_t *found = json_object_get(planner->known, question);
    if (!found) {
        TG_TRY(obtain(planner, dataset, &found));
        if (json_object_set_new(planner->known, question, found) != 0)
            return tg_fail(TG_OVER_LIMIT, "out of memory");
    }
    *path = tg_text_at(found, "path", NULL);
    *gap = tg_text_at(found, "gap", NULL);
    return TG_OK;
}

static tg_status find_gap(tg_planner *planner, const tg_draft *draft, const char **gap) {
    const char *path, *name;
    *gap = draft->source.unavailable;
    if (draft->source.dataset)
        TG_TRY(tg_locate_dataset(planner, draft->source.dataset, &path, gap));
    json_t *value;
    json_object_foreach(draft->options, name, value) {
        const char *published = tg_text_at(value, "dataset", NULL);
        if (published && !*gap)
            TG_TRY(tg_locate_dataset(planner, tg_find_dataset(&planner->registry, published), &path,
                                     gap));
    }
    return TG_OK;
}

/* Of one entry's drafts, chooses the first depth with no gap, or failing that the data set's own.
 */
static tg_status choose_depth(tg_planner *planner, tg_draft *first, const tg_draft *end,
                              size_t *depth) {
    const char *missing = NULL;
    bool has_fallback = end[-1].depth > 0;
    for (*depth = 0; *depth <= end[-1].depth; ++*depth) {
        bool whole = true;
        for (tg_draft *draft = first; draft < end; draft++) {
            const char *gap = NULL;
            if (draft->depth == *depth && (draft->chosen || has_fallback))
                TG_TRY(find_gap(planner, draft, &gap));
            if (gap)
                json_object_set_new(draft->cell, "gap", json_string(gap));
            missing = missing ? missing : gap;
            whole &= gap == NULL;
        }
        if (whole && *depth > 0)
            tg_note_once(planner, json_sprintf("a fallback stands in for %s: %s",
                                               first->source.name, missing));
        if (whole)
            return TG_OK;
    }
    *depth = 0;
    return TG_OK;
}

tg_status tg_settle_availability(tg_planner *planner) {
    size_t kept = 0;
    tg_draft *drafts = planner->drafts;
    for (size_t first = 0, end = 0; first < planner->draft_count; first = end) {
        bool wanted = false;
        for (; end < planner->draft_count && drafts[end].entry == drafts[first].entry; end++)
            wanted |= drafts[end].chosen;
        size_t depth = 0;
        if (wanted)
            TG_TRY(choose_depth(planner, drafts + first, drafts + end, &depth));
        for (size_t i = first; i < end; i++)
            if (drafts[i].chosen && drafts[i].depth == depth)
                drafts[kept++] = drafts[i];
    }
    planner->draft_count = kept;
    return TG_OK;
}
