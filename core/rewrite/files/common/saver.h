/* What the writers of typed graphs share. Each rank writes its own nodes, and the edges from them.
 */
#ifndef MOLT_CORE_REWRITE_FILES_COMMON_SAVER_H
#define MOLT_CORE_REWRITE_FILES_COMMON_SAVER_H

#include "core/bsp/cluster/gathered_output.h"
#include "core/io/text/text.h"
#include "core/rewrite/model/attributes.h"
#include "core/rewrite/model/edge_data.h"
#include "support/text.h"

struct saver {
    struct typed_graph *graph;
    const struct schema *schema;
    const char *path;
    FILE *stream; /* NULL on all ranks but the first */
    molt_error *error;
    molt_status status; /* the first failure, after which what is written does not matter */
    struct notes notes;
    struct byte_buffer ends;
    struct end_list ordered;
    size_t objects; /* so far, of a writer that nests them */
};

/* Calls `write` for each node of this rank, with a stream that leads to the file. */
void saver_write_nodes(struct saver *saver,
                       void (*write)(void *context, molt_node node, FILE *stream), void *context);

/* Writes on the first rank. */
__attribute__((format(printf, 2, 3))) void saver_print(const struct saver *saver,
                                                       const char *format, ...);

/*
 * The ids that a reference leads to from a node: in their order where the graph keeps one, and else
 * ascending. They last until the next call.
 */
const uint64_t *saver_ends(struct saver *saver, const struct reference *reference, molt_node node,
                           size_t *count);

/* The text of a value that is not null, yet to be escaped. A real keeps its point, as in Java. */
const char *xml_spelling(molt_value value, struct short_text *digits);

/* The same, but it sets the saver's status if XML cannot hold the text. */
const char *saver_xml_text(struct saver *saver, molt_value value, struct short_text *digits);

/* Whether it is an attribute that the node's type has, other than the label. */
static inline bool saver_applies(const struct saver *saver, unsigned attribute, molt_node node)
{
    return attribute != ATTRIBUTE_LABEL &&
           node_set_has(&saver->graph->members[saver->schema->attributes.items[attribute].owner],
                        node);
}

#endif
