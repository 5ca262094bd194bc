/*
 * What an XMI file says beyond its typed graph, kept so that it can be written as it was read.
 *
 * It goes by the ids of nodes and does not change while rules run. So it needs no undoing, and a
 * resumed run, which reads its input again, has it too.
 */
#ifndef MOLT_CORE_REWRITE_FILES_XMI_SOURCE_H
#define MOLT_CORE_REWRITE_FILES_XMI_SOURCE_H

#include "core/bsp/cluster/byte_buffer.h"
#include "core/rewrite/files/xmi/prefixes.h"
#include "support/map.h"

/* Where integer ids name the nodes, an object without an id is numbered from here. */
#define FIRST_SPARE_NUMBER (UINT64_C(1) << 60)

/* What a note on an object is about. Those below are attributes, by their index. */
enum xmi_topic {
    TOPIC_NIL_REFERENCE = 1 << 16, /* plus the reference, which is stated to be null */
    TOPIC_ID = 1 << 17,            /* an xmi:id that is not the node's name; on every rank */
    TOPIC_STATED_TYPE,             /* its type is stated without need */
    TOPIC_FOREIGN_ATTRIBUTES,      /* as XML */
    TOPIC_EXTENSIONS,              /* as XML */
    TOPIC_PREAMBLE,                /* the extensions before the first root */
    TOPIC_PREFIX                   /* of a package, whose index stands for the id; on every rank */
};

/* The id that notes on <xmi:XMI> go by. */
#define WRAPPER_ID UINT64_MAX

enum xmi_form {
    FORM_ABSENT,
    FORM_ATTRIBUTE,
    FORM_ELEMENT,
    FORM_NIL
};

/* A value has one only where the writer would not come to the same by itself. */
struct xmi_note {
    enum xmi_form form;
    char text[];
};

/* An object of another file. A node stands for it, whose label is the href. */
struct xmi_proxy {
    const char *href;
    uint64_t line;
    unsigned type;
    bool states_type, in_attribute;
};

struct xmi_source {
    const char *path;
    const char *version, *locations; /* xmi:version and xsi:schemaLocation, or NULL */
    struct xmi_prefixes prefixes;
    size_t packages_of_rules; /* the later ones were found from the model */
    bool is_wrapped;          /* in <xmi:XMI> */
    bool has_xmi_types;       /* and not xsi:type */
    bool has_noted_ids;
    bool uses_marks, uses_keys, uses_ids; /* in references: "#", "[name='a']", and no path */

    struct byte_buffer roots; /* their ids, in order; only where there is one rank */
    struct xmi_proxy *proxies;
    size_t proxy_count, proxy_capacity;
    struct map proxy_places, notes;
    struct heap heap;
    struct arena arena;
};

/* It may be NULL. */
void xmi_source_destroy(struct xmi_source *source);

/* Adds or replaces a note. False when memory runs out. */
bool xmi_source_add_note(struct xmi_source *source, uint64_t id, unsigned topic, enum xmi_form form,
                         const char *text, size_t length);

/* These two give NULL where there is none, or no source. */
const struct xmi_note *xmi_source_note(const struct xmi_source *source, uint64_t id,
                                       unsigned topic);
struct xmi_proxy *xmi_source_proxy(const struct xmi_source *source, uint64_t id);

/* With a copy of its href. False when memory runs out. */
bool xmi_source_add_proxy(struct xmi_source *source, uint64_t id, struct xmi_proxy proxy);

#endif
