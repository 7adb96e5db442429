/* What is known of the routes that reach a vertex by some time, in one cache line.
 *
 * Only a contested vertex, one that is entered after it was left, can be on both halves of a link,
 * so a label leaves the others out. */
#ifndef TG_TSPG_LABEL_H
#define TG_TSPG_LABEL_H

#include "algorithms/tspg/fast/stages.h"

/* The compiler makes these SSE2 or NEON registers, which every 64-bit processor has. */
typedef uint32_t tg_lanes __attribute__((vector_size(16)));
typedef uint64_t tg_wide_lanes __attribute__((vector_size(16)));

#define TG_TSPG_UNREACHED UINT16_MAX /* as a length */
#define TG_TSPG_OWN_LANE 3

typedef struct tg_tspg_label {
    tg_lanes route[2];     /* signatures of two routes: a bit for each vertex, which many share */
    tg_lanes needed;       /* vertices that no route avoids, the last its own; 0 is none */
    uint16_t length[2];    /* of the routes, in contested vertices before its own; shorter first */
    uint32_t draft;        /* the position of a change that is not yet in force, or 0 */
    uint32_t vertex, time; /* of a change */
} tg_tspg_label;

TG_TSPG_INLINE bool tg_any_lane(tg_lanes lanes) {
    return (((tg_wide_lanes)lanes)[0] | ((tg_wide_lanes)lanes)[1]) != 0;
}

/* The members of `set` that are also in `other`. */
TG_TSPG_INLINE tg_lanes tg_common_lanes(tg_lanes set, tg_lanes other) {
    tg_lanes by_one = {other[1], other[2], other[3], other[0]};
    tg_lanes by_two = {other[2], other[3], other[0], other[1]};
    tg_lanes by_three = {other[3], other[0], other[1], other[2]};
    return set & (tg_lanes)((set == other) | (set == by_one) | (set == by_two) | (set == by_three));
}

/* Whether some route of one label surely has no vertex of some route of the other. */
TG_TSPG_INLINE bool tg_tspg_routes_part(const tg_tspg_label *one, const tg_tspg_label *other) {
    return !tg_any_lane(one->route[0] & other->route[0]) ||
           !tg_any_lane(one->route[0] & other->route[1]) ||
           !tg_any_lane(one->route[1] & other->route[0]) ||
           !tg_any_lane(one->route[1] & other->route[1]);
}

/* The length of a route once it has left the label's vertex. */
TG_TSPG_INLINE unsigned tg_tspg_length_on(const tg_tspg_label *label, int route) {
    return label->length[route] + (unsigned)(label->needed[TG_TSPG_OWN_LANE] != 0);
}

/* Whether a link from a vertex labelled `brought` may improve `held`, whose vertex has `bit`: by a
 * shorter route, or one that avoids a vertex which both of its routes have, or which it needs. */
TG_TSPG_INLINE bool tg_tspg_may_improve(const tg_tspg_label *held, tg_lanes bit,
                                        const tg_tspg_label *brought) {
    tg_lanes shared = held->route[0] & held->route[1] & ~bit;
    tg_lanes needed = held->needed & (tg_lanes){UINT32_MAX, UINT32_MAX, UINT32_MAX, 0};
    tg_lanes avoided = (shared & ~(brought->route[0] & brought->route[1])) |
                       (needed ^ tg_common_lanes(needed, brought->needed));
    uint32_t is_shorter = tg_tspg_length_on(brought, 0) < held->length[0];
    return tg_any_lane(avoided | is_shorter); /* one branch, not two */
}

/* Takes in the routes of `brought`, and keeps two that share little and are short. */
void tg_tspg_merge_label(tg_tspg_label *held, tg_lanes bit, const tg_tspg_label *brought);

#endif
