/* A layout for every list type, and its text form, the SPEC. */
#ifndef MOLT_DATASTRUCTURES_CONFIGURATION_H
#define MOLT_DATASTRUCTURES_CONFIGURATION_H

#include "datastructures/layout.h"

#include <molt/status.h>

/* Where the values on edges are kept. A SPEC calls this setting edge_values. */
enum value_store {
    VALUES_UNSAID, /* as VALUES_INLINE, but a SPEC leaves it out: for a graph that has no values */
    VALUES_INLINE, /* with the keys of the local lists if they can carry them, else in the table */
    VALUES_TABLE   /* in one hash table by edge, which holds only those that are set */
};

#define EDGE_VALUES_NAME "edge_values"

/* Where the edge types of a graph with rules lie. A SPEC calls this setting edge_type. */
enum edge_type_form {
    EDGE_TYPES_UNSAID, /* each stays where it is, and a new one starts in lists */
    EDGE_TYPES_LISTS,
    EDGE_TYPES_SINGLE /* all that can lie there */
};

#define EDGE_TYPE_NAME "edge_type"

struct configuration {
    struct layout layouts[LIST_TYPES];
    enum value_store values;
    enum edge_type_form edge_types; /* only a SPEC sets it; the recommender goes type by type */
};

/* Where the values really are: VALUES_INLINE or VALUES_TABLE. */
enum value_store configuration_values(const struct configuration *configuration, bool directed);

const char *value_store_name(enum value_store store);
const char *edge_type_form_name(enum edge_type_form form);

/* Where a graph starts, and what a SPEC leaves unsaid. */
struct configuration configuration_default(void);

/*
 * The same for a graph with values on its edges. Its long lists are `indexed`, as a walk over a
 * `hash` would have to read the values of the vacant slots too.
 */
struct configuration configuration_default_with_values(void);

/* Compares the list types that such a graph uses. */
bool configuration_equal(const struct configuration *a, const struct configuration *b,
                         bool directed);

/* Fails with MOLT_ERROR_ARGUMENT. */
molt_status configuration_parse(const char *spec, struct configuration *configuration,
                                molt_error *error);

struct layout_text {
    char text[LAYOUT_TIERS * 24];
};

struct spec_text {
    char text[LIST_TYPES * (sizeof(struct layout_text) + 16) + 48];
};

/* "array:128:indexed" */
struct layout_text layout_format(const struct layout *layout);

/* The list types that such a graph uses, as a SPEC that reads back to the same. */
struct spec_text configuration_format(const struct configuration *configuration, bool directed);

#endif
