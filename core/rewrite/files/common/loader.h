/*
 * What the readers of typed graphs share. Every rank reads a typed file whole, and keeps its own
 * part. Edges wait until the end, when all nodes are known, and are then checked against the types.
 */
#ifndef MOLT_CORE_REWRITE_FILES_COMMON_LOADER_H
#define MOLT_CORE_REWRITE_FILES_COMMON_LOADER_H

#include "core/bsp/cluster/ids.h"
#include "core/io/reader/input_options.h"
#include "core/io/xml/xml.h"
#include "core/rewrite/model/attributes.h"
#include "core/rewrite/model/typed_graph.h"
#include "core/rewrite/rules/rulebook.h"

struct loader {
    struct rulebook *book;
    struct typed_graph *graph;
    const struct input_options *options;
    struct text_reader text;
    molt_error *error;

    struct byte_buffer pending;
    struct map aliases;     /* from the hash of another name for a node to its id */
    struct map identifiers; /* likewise, for names that nodes may share and that yield to aliases */
    struct heap heap;
    struct byte_buffer spelling;
    bool has_order;
    bool warned_of_edge_type;
};

enum edge_lookup {
    LOOKUP_NONE,
    LOOKUP_ALIAS,    /* `to` is an alias */
    LOOKUP_REFERENCE /* it is the one of that name that the type of `from` has */
};

struct pending_edge {
    uint64_t from, to;
    uint32_t line;
    uint16_t reference;
    uint8_t lookup;
    bool has_weight;
    union {
        double weight;
        uint64_t order; /* where the loader `has_order`: from 1, rising through the file */
    };
};

__attribute__((format(printf, 3, 4))) molt_status loader_fail(struct loader *loader, uint64_t line,
                                                              const char *format, ...);

/* Fails with "unknown KIND 'name'", and offers `nearest` unless that is NULL. */
molt_status loader_unknown(struct loader *loader, uint64_t line, const char *kind, const char *name,
                           const char *nearest);

/* A terminated copy that lasts until the next one, or NULL when memory runs out. */
const char *loader_terminate(struct loader *loader, struct slice text);

molt_status loader_node(struct loader *loader, molt_name name, unsigned type, uint64_t line);
molt_status loader_set(struct loader *loader, uint64_t id, unsigned attribute, molt_value value,
                       uint64_t line);
molt_status loader_alias(struct loader *loader, uint64_t alias, uint64_t id, uint64_t line);

/* An edge finds it as it does an alias. One that several nodes have is an error only then. */
molt_status loader_identifier(struct loader *loader, uint64_t identifier, uint64_t id);

molt_status loader_edge(struct loader *loader, struct pending_edge edge);
molt_status loader_finish(struct loader *loader);

static inline uint32_t short_line(uint64_t line)
{
    return (uint32_t)size_min(line, UINT32_MAX);
}

#endif
