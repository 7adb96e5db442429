#include "algorithms/tspg/fast/label.h"

/* Stops so far short that one step more is still less than no route at all. */
static uint16_t length_on(const tg_tspg_label *label, int route) {
    return (uint16_t)TG_MIN(tg_tspg_length_on(label, route), TG_TSPG_UNREACHED - 2u);
}

/* If there is no room, the vertices nearest the origin stay: a search from a link runs into a
 * near one at little cost. */
static void start_label(tg_tspg_label *held, tg_lanes bit, const tg_tspg_label *brought) {
    for (int route = 0; route < 2; route++) {
        held->route[route] = brought->route[route] | bit;
        held->length[route] = length_on(brought, route);
    }
    tg_lanes old = brought->needed;
    uint32_t last = old[TG_TSPG_OWN_LANE], own = held->needed[TG_TSPG_OWN_LANE];
    uint32_t first = old[0] ? old[0] : last, second = old[1] || !old[0] ? old[1] : last;
    held->needed = (tg_lanes){first, second, old[0] && old[1] && last ? last : old[2], own};
}

/* A route replaces one of the two if it shares less with the other, or as much and is shorter. */
static void offer_route(tg_tspg_label *held, tg_lanes route, uint16_t length) {
    bool shares_less = tg_any_lane(held->route[0] & held->route[1] & ~route);
    for (int slot = 1; slot >= 0; slot--) {
        bool shares_more = tg_any_lane(route & held->route[!slot] & ~held->route[slot]);
        if (shares_more || !(shares_less || length < held->length[slot]))
            continue;
        int place = length < held->length[!slot] ? 0 : 1;
        held->route[!place] = held->route[!slot];
        held->length[!place] = held->length[!slot];
        held->route[place] = route;
        held->length[place] = length;
        return;
    }
}

void tg_tspg_merge_label(tg_tspg_label *held, tg_lanes bit, const tg_tspg_label *brought) {
    if (held->length[0] == TG_TSPG_UNREACHED) {
        start_label(held, bit, brought);
        return;
    }
    held->needed = tg_common_lanes(held->needed, brought->needed) |
                   (held->needed & (tg_lanes){0, 0, 0, UINT32_MAX});
    for (int route = 0; route < 2; route++)
        offer_route(held, brought->route[route] | bit, length_on(brought, route));
}
