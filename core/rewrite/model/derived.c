#include "core/rewrite/model/derived.h"

#include "core/rewrite/model/attributes.h"
#include "core/rewrite/model/edge_data.h"

#include <stdlib.h>

struct nodes {
    molt_node *items;
    size_t count, capacity;
};

struct derivation {
    struct typed_graph *graph;
    molt_status status;
    struct end_list ends;
    struct nodes lineage, stack, found, chosen;
    uint8_t *marks; /* by node; all are UNSEEN between two classes */
};

enum {
    UNSEEN,
    OPENED,
    LISTED
};

static void check(struct derivation *work, molt_status status)
{
    work->status = work->status < 0 ? work->status : status;
}

static void push(struct derivation *work, struct nodes *list, molt_node node)
{
    if (grow_array(&list->items, &list->capacity, list->count + 1, sizeof node))
        list->items[list->count++] = node;
    else
        check(work, MOLT_ERROR_MEMORY);
}

/* NULL where the node's type has none of that name. */
static const struct reference *reference_of(const struct derivation *work, molt_node node,
                                            const char *name)
{
    const struct schema *schema = work->graph->schema;
    const unsigned index = schema_find_reference(schema, typed_type(work->graph, node), name);
    return index == NOT_FOUND ? NULL : &schema->references.items[index];
}

static unsigned attribute_of(const struct derivation *work, molt_node node, const char *name)
{
    return schema_find_attribute(work->graph->schema, typed_type(work->graph, node), name);
}

static bool is_set(const struct derivation *work, molt_node node, const char *flag)
{
    const unsigned attribute = attribute_of(work, node, flag);
    return attribute != NOT_FOUND && value_is_true(typed_get(work->graph, node, attribute));
}

static size_t read_ends(struct derivation *work, molt_node node, const char *name)
{
    const struct reference *reference = reference_of(work, node, name);
    if (reference && end_list_fill(&work->ends, work->graph, reference_link(reference), node))
        return work->ends.count;
    check(work, reference ? MOLT_ERROR_MEMORY : MOLT_OK);
    return 0;
}

static void append_ends(struct derivation *work, molt_node node, const char *name,
                        struct nodes *list)
{
    for (size_t i = 0, count = read_ends(work, node, name); i < count; i++)
        push(work, list, work->ends.ends[i].node);
}

/* It takes and gives MOLT_NO_NODE for none. */
static molt_node only_end(struct derivation *work, molt_node node, const char *name)
{
    return node != MOLT_NO_NODE && read_ends(work, node, name) ? work->ends.ends->node
                                                               : MOLT_NO_NODE;
}

static bool is_a(const struct derivation *work, molt_node node, unsigned type)
{
    return node != MOLT_NO_NODE && node_set_has(&work->graph->members[type], node);
}

/* Gives the reference those of `from` that it can lead to and that have `flag`, if one is named. */
static void derive(struct derivation *work, molt_node node, const char *name,
                   const struct nodes *from, const char *flag)
{
    struct typed_graph *graph = work->graph;
    const struct reference *reference = reference_of(work, node, name);
    struct nodes *chosen = &work->chosen;
    chosen->count = 0;
    for (size_t i = 0; i < from->count && (reference->many || !chosen->count); i++)
        if (is_a(work, from->items[i], reference->target) &&
            (!flag || is_set(work, from->items[i], flag)))
            push(work, chosen, from->items[i]);
    const size_t count = read_ends(work, node, name);
    bool same = count == chosen->count;
    for (size_t i = 0; same && i < count; i++)
        same = work->ends.ends[i].node == chosen->items[i];
    for (size_t i = 0; !same && i < count; i++)
        check(work, typed_remove_edge(graph, reference->edge, typed_id(graph, node),
                                      work->ends.ends[i].id));
    for (size_t i = 0; !same && i < chosen->count; i++)
        check(work, typed_join(graph, reference->edge, node, chosen->items[i]));
}

static void derive_flag(struct derivation *work, molt_node node, const char *name, bool value)
{
    if (is_set(work, node, name) != value)
        check(work,
              typed_set(work->graph, node, attribute_of(work, node, name), value_boolean(value)));
}

/* The class and all above it, each once and after its own supertypes. A cycle does no harm. */
static void list_lineage(struct derivation *work, molt_node class)
{
    struct nodes *stack = &work->stack, *supertypes = &work->found;
    work->lineage.count = stack->count = 0;
    push(work, stack, class);
    while (stack->count && work->status >= 0) {
        const molt_node node = stack->items[stack->count - 1];
        if (work->marks[node] != UNSEEN) {
            if (work->marks[node] == OPENED)
                push(work, &work->lineage, node);
            work->marks[node] = LISTED;
            stack->count--;
            continue;
        }
        work->marks[node] = OPENED;
        supertypes->count = 0;
        append_ends(work, node, "eSuperTypes", supertypes);
        const size_t plain = supertypes->count;
        append_ends(work, node, "eGenericSuperTypes", supertypes);
        for (size_t i = supertypes->count; i--;) {
            const molt_node above = i < plain ? supertypes->items[i]
                                              : only_end(work, supertypes->items[i], "eClassifier");
            if (above != MOLT_NO_NODE && work->marks[above] == UNSEEN)
                push(work, stack, above);
        }
    }
    for (size_t i = 0; i < work->lineage.count; i++)
        work->marks[work->lineage.items[i]] = UNSEEN;
}

static const struct nodes *inherited(struct derivation *work, const char *name)
{
    work->found.count = 0;
    for (size_t i = 0; i < work->lineage.count; i++)
        append_ends(work, work->lineage.items[i], name, &work->found);
    return &work->found;
}

static void derive_class(struct derivation *work, molt_node class)
{
    work->found.count = 0;
    append_ends(work, class, "eStructuralFeatures", &work->found);
    derive(work, class, "eAttributes", &work->found, NULL);
    derive(work, class, "eReferences", &work->found, NULL);
    list_lineage(work, class);
    const struct nodes *features = inherited(work, "eStructuralFeatures");
    derive(work, class, "eAllStructuralFeatures", features, NULL);
    derive(work, class, "eAllAttributes", features, NULL);
    derive(work, class, "eAllReferences", features, NULL);
    derive(work, class, "eAllContainments", features, "containment");
    derive(work, class, "eIDAttribute", features, "iD");
    derive(work, class, "eAllOperations", inherited(work, "eOperations"), NULL);
    work->lineage.count -= work->lineage.count > 0;
    derive(work, class, "eAllSuperTypes", &work->lineage, NULL);
}

static void derive_typed_element(struct derivation *work, molt_node node)
{
    const struct typed_graph *graph = work->graph;
    const int64_t upper = typed_get(graph, node, attribute_of(work, node, "upperBound")).as.integer;
    const int64_t lower = typed_get(graph, node, attribute_of(work, node, "lowerBound")).as.integer;
    derive_flag(work, node, "many", upper > 1 || upper == -1);
    derive_flag(work, node, "required", lower > 0);
    molt_node type = only_end(work, node, "eType");
    if (type == MOLT_NO_NODE)
        type = only_end(work, only_end(work, node, "eGenericType"), "eClassifier");
    const struct nodes one = {&type, 1, 1};
    if (reference_of(work, node, "eAttributeType"))
        derive(work, node, "eAttributeType", &one, NULL);
    if (reference_of(work, node, "eReferenceType")) {
        const molt_node opposite = only_end(work, node, "eOpposite");
        derive(work, node, "eReferenceType", &one, NULL);
        derive_flag(work, node, "container",
                    opposite != MOLT_NO_NODE && is_set(work, opposite, "containment"));
    }
}

static unsigned ecore_type(const struct schema *schema, const char *name)
{
    unsigned type = schema->ecore_types.first;
    while (strcmp(schema->types.items[type].name, name) != 0)
        type++;
    return type;
}

molt_status derived_refresh(struct typed_graph *graph)
{
    const unsigned class = ecore_type(graph->schema, "EClass");
    const unsigned typed_element = ecore_type(graph->schema, "ETypedElement");
    struct derivation work = {graph, .marks = calloc((size_t)molt_node_limit(graph->store) + 1, 1)};
    work.status = work.marks ? MOLT_OK : MOLT_ERROR_MEMORY;
    FOR_EACH_OWN_NODE (node, graph) {
        if (work.status >= 0 && is_a(&work, node, class))
            derive_class(&work, node);
        if (work.status >= 0 && is_a(&work, node, typed_element))
            derive_typed_element(&work, node);
    }
    free(work.ends.ends);
    free(work.lineage.items);
    free(work.stack.items);
    free(work.found.items);
    free(work.chosen.items);
    free(work.marks);
    return work.status < 0 ? work.status : MOLT_OK;
}

molt_status derived_clear(struct typed_graph *graph)
{
    const struct schema *schema = graph->schema;
    struct derivation work = {.graph = graph};
    FOR_EACH_OWN_NODE (node, graph) {
        FOR_EACH (reference, schema->references)
            if (reference->derived && is_a(&work, node, reference->owner))
                derive(&work, node, reference->name, &work.found, NULL);
        FOR_EACH (attribute, schema->attributes)
            if (attribute->derived && is_a(&work, node, attribute->owner))
                derive_flag(&work, node, attribute->name, false);
    }
    free(work.ends.ends);
    free(work.chosen.items);
    return work.status < 0 ? work.status : MOLT_OK;
}

bool derived_may_depend_on(const struct schema *schema, unsigned type)
{
    for (unsigned own = schema->ecore_types.first; own < schema->ecore_types.end; own++)
        if (schema_overlaps(schema, type, own))
            return true;
    return false;
}
