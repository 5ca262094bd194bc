#include "core/rewrite/files/write.h"

#include "core/bsp/cluster/ids.h"
#include "core/graph/store/observe.h"
#include "core/io/reader/format.h"
#include "core/io/text/output.h"
#include "core/rewrite/files/csv_write.h"
#include "core/rewrite/files/giraph_write.h"
#include "core/rewrite/files/graphml_write.h"
#include "core/rewrite/files/xmi/write.h"
#include "core/rewrite/model/edge_data.h"
#include "support/error.h"

#include <stdlib.h>

enum {
    LABELS_IN_A_ROUND = 4096
};

typedef void model_writer(struct saver *saver);

/* EMF gives a model the name of its package for a suffix. */
static model_writer *writer_for(const struct schema *schema, const char *path)
{
    struct slice suffix = format_suffix(path);
    bool is_emf = slice_among(suffix, "xmi model ecore");
    FOR_EACH (package, schema->packages)
        is_emf |= slice_is(suffix, package->prefix);
    if (slice_among(suffix, "graphml xml"))
        return typed_graphml_write;
    if (slice_among(suffix, "json jsonl giraph"))
        return typed_giraph_write;
    return is_emf ? xmi_write : slice_is(suffix, "csv") ? node_table_write : NULL;
}

molt_status model_file_check_name(const struct schema *schema, const char *path, molt_error *error)
{
    if (writer_for(schema, path))
        return MOLT_OK;
    return error_set(error, MOLT_ERROR_ARGUMENT,
                     "a typed graph is written as .xmi, .graphml, .json (Giraph's lines) or .csv "
                     "(its nodes), and '%s' is none of those",
                     path);
}

struct label_offer {
    const struct typed_graph *graph;
    molt_node node;
    bool *told; /* by rank */
};

static bool offer_label(void *context, molt_node neighbor)
{
    const struct label_offer *offer = context;
    const struct typed_graph *graph = offer->graph;
    unsigned rank = cluster_owner(graph->cluster, typed_id(graph, neighbor));
    if (rank != graph->cluster->rank && !offer->told[rank]) {
        offer->told[rank] = true;
        buffer_put_value(&graph->cluster->outgoing[rank],
                         molt_integer((int64_t)typed_id(graph, offer->node)));
        buffer_put_value(&graph->cluster->outgoing[rank], typed_name(graph, offer->node));
    }
    return true;
}

/* Edges are written with the names of both ends, so ghosts borrow their labels meanwhile. */
static molt_status send_labels_to_ghosts(struct typed_graph *graph)
{
    struct cluster *cluster = graph->cluster;
    struct label_offer offer = {graph, node_set_next(&graph->members[TYPE_ANY], 0),
                                calloc(cluster->size, sizeof(bool))};
    molt_status status = offer.told ? MOLT_OK : MOLT_ERROR_MEMORY;
    for (bool busy = true; status >= 0 && busy;) {
        for (size_t count = 0; count < LABELS_IN_A_ROUND && offer.node != MOLT_NO_NODE;
             offer.node = node_set_next(&graph->members[TYPE_ANY], offer.node + (size_t)1)) {
            if (typed_is_initial(graph, offer.node, ATTRIBUTE_LABEL))
                continue;
            count++;
            memset(offer.told, 0, cluster->size * sizeof(bool));
            for (unsigned way = 0; way < 2 * graph->edge_type_count; way++)
                typed_visit_ends(graph, way / 2, way % 2, offer.node, offer_label, &offer);
        }
        busy = offer.node != MOLT_NO_NODE;
        status = cluster_exchange(cluster, &busy);
        for (unsigned rank = 0; rank < cluster->size; rank++) {
            for (struct unpacker come = unpacker_of(&cluster->incoming[rank]);
                 status >= 0 && come.left;) {
                molt_node ghost = typed_find(graph, (uint64_t)unpack_value(&come).as.integer);
                status = typed_set(graph, ghost, ATTRIBUTE_LABEL, unpack_value(&come));
            }
        }
    }
    free(offer.told);
    return status < 0 ? status : MOLT_OK;
}

static void clear_ghost_labels(struct typed_graph *graph)
{
    for (molt_node node = 0; node < molt_node_limit(graph->store); node++)
        if (typed_type(graph, node) == TYPE_GHOST)
            typed_set(graph, node, ATTRIBUTE_LABEL, VALUE_NULL); /* which needs no memory */
}

struct weight_search {
    const struct typed_graph *graph;
    unsigned type;
    molt_node source;
};

static bool weighs_one(void *context, molt_node target)
{
    const struct weight_search *search = context;
    const molt_edge edge = {search->source, target};
    return typed_edge_value(search->graph, search->type, edge, COLUMN_OF_WEIGHTS).real == 1;
}

static bool has_weights(const struct typed_graph *graph)
{
    FOR_EACH_OWN_NODE (node, graph)
        for (unsigned type = 0; type < graph->edge_type_count; type++)
            if (!typed_visit_ends(graph, type, MOLT_OUT, node, weighs_one,
                                  &(struct weight_search){graph, type, node}))
                return true;
    return false;
}

/* A table of nodes has no edges, so nobody looks for weights in it. */
static molt_status warn_of_lost_weights(const struct typed_graph *graph, const char *path,
                                        struct notes notes)
{
    model_writer *writer = writer_for(graph->schema, path);
    if (!graph->schema->uses_weights || writer == typed_graphml_write || writer == node_table_write)
        return MOLT_OK;
    uint64_t weighted = has_weights(graph);
    molt_status status = cluster_sum(graph->cluster, &weighted, 1);
    if (status >= 0 && weighted)
        notes_warn(notes, "%s: the weights of the edges are left out; .graphml keeps them", path);
    return status;
}

molt_status model_file_write(struct typed_graph *graph, const char *path, struct notes notes,
                             molt_error *error)
{
    const bool is_first = !graph->cluster->rank, is_spread = graph->cluster->size > 1;
    struct output output = {0};
    molt_status status = model_file_check_name(graph->schema, path, error);
    if (status >= 0)
        status = error_from_status(error, warn_of_lost_weights(graph, path, notes));
    if (status < 0 || (is_first && (status = output_open(&output, path, notes, error)) < 0))
        return status;
    struct saver saver = {graph, graph->schema,     path,          output.stream,
                          error, .status = MOLT_OK, .notes = notes};
    if (is_spread)
        saver.status = error_from_status(error, send_labels_to_ghosts(graph));
    if (saver.status >= 0)
        writer_for(graph->schema, path)(&saver);
    if (is_spread)
        clear_ghost_labels(graph);
    free(saver.ends.bytes);
    free(saver.ordered.ends);
    if (is_first && saver.status >= 0)
        return output_commit(&output, error);
    if (is_first)
        output_discard(&output);
    return saver.status < 0 ? error_prefix(error, saver.status, "cannot write %s: ", path)
                            : MOLT_OK;
}
