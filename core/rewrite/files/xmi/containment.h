/* Where each node of a graph that lies on one rank stands in an XMI file. */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_CONTAINMENT_H
#define MOLT_CORE_REWRITE_FILES_XMI_CONTAINMENT_H

#include "core/rewrite/files/common/saver.h"

struct tree_place {
    molt_node parent; /* MOLT_NO_NODE for a root */
    uint32_t index;   /* among the roots, or among the parent's children under that reference */
    uint16_t reference;
    uint16_t depth; /* from 1 */
};

struct containment {
    struct tree_place *places; /* by node */
    molt_node *order;          /* all nodes but proxies, with each one's children in their order */
    size_t count;
    molt_node *roots;
    size_t root_count, root_capacity;
};

/*
 * A node that has several containers lies in the first. One that lies in a circle of them, or
 * deeper than XML may nest, becomes a root. False when memory runs out or it is stopped; it must
 * be released either way.
 *
 * The roots of the file that was read come first, in its order. A proxy has no place.
 */
bool containment_find(struct containment *containment, struct saver *saver);
void containment_release(struct containment *containment);

#endif
