/* Optimal walks share their beginnings, so their edges form a tree. One traversal of it counts the
 * cycles of all of them. */
#include "algorithms/walks/bentert/search.h"

#include <stdlib.h>

/* Edge e is node e + 1, and the source is node 0, which is also "none" in the links. */
typedef struct tree_node {
    uint32_t child, sibling;
    bool joined;
} tree_node;

static uint32_t parent_of(const tg_walks_search *search, uint32_t node) {
    return search->previous[node - 1] + 1;
}

static void grow_tree(const tg_walks_search *search, tree_node *tree) {
    for (size_t i = 1; i < search->visited_count; i++) {
        uint32_t node = search->visits[search->visited[i]].opt.edge + 1;
        for (; node && !tree[node].joined; node = parent_of(search, node)) {
            tree_node *parent = &tree[parent_of(search, node)];
            tree[node].joined = true;
            tree[node].sibling = parent->child;
            parent->child = node;
        }
    }
}

static uint64_t traverse(const tg_walks_search *search, const tree_node *tree, uint32_t *entries) {
    const tg_vertex *head = search->graph->target;
    uint64_t total = 0, cycles = 0;
    for (uint32_t node = tree[0].child; node;) {
        tg_vertex vertex = head[node - 1];
        cycles += entries[vertex]++ > 0;
        total += search->visits[vertex].opt.edge == node - 1 ? cycles : 0;
        uint32_t next = tree[node].child;
        for (; !next && node; node = parent_of(search, node)) {
            cycles -= --entries[head[node - 1]] > 0;
            next = tree[node].sibling;
        }
        node = next;
    }
    return total;
}

tg_status tg_walks_count_cycles(const tg_walks_search *search, uint64_t *cycles) {
    tree_node *tree = tg_alloc_zeroed((size_t)search->graph->edge_count + 1, sizeof *tree);
    uint32_t *entries = tg_alloc_zeroed(search->graph->vertex_count, sizeof *entries);
    tg_status status = tree && entries ? TG_OK : TG_OVER_LIMIT;
    if (status == TG_OK) {
        grow_tree(search, tree);
        *cycles = traverse(search, tree, entries);
    }
    free(tree);
    free(entries);
    return status;
}
