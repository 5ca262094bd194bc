/*
 * A transformation as a checkpoint. Each rank's part holds the header, the interpreter, and then
 * its nodes with their attributes, its edges, its undo log, and its edges' values. All of that goes
 * by ids, so each rank of any later cluster takes what it owns from every part.
 * docs/running-rules.md gives the format.
 */
#include "core/rewrite/api/model_checkpoint.h"
#include "core/bsp/checkpoint/checkpoint_part.h"
#include "core/graph/graph.h"
#include "core/rewrite/model/attributes.h"
#include "core/rewrite/model/undo.h"
#include "support/error.h"

#include <stdlib.h>

#define KIND "rules"

/* A part ends with this where the input has an order. Without it, any order is accepted. */
struct saved_order {
    uint64_t mark, hash;
};

#define ORDER_MARK UINT64_C(0xf3a1c97e5d08b264)

struct saved_header {
    uint64_t rules, run, input;
    struct registers registers;
    uint64_t steps, applications, conflicts, supersteps, peak_partial_matches;
    uint64_t stamp, next_id;
    uint64_t depth, values, nodes, edges, undo_entries;
};

struct saved_edge {
    uint64_t source, target, type;
};

static uint64_t mix(uint64_t hash, uint64_t word)
{
    return hash_integer(hash_integer(hash + HASH_GOLDEN) ^ word);
}

static uint64_t mix_value(uint64_t hash, molt_value value)
{
    struct short_text digits;
    const char *text = value_text(value, &digits);
    return mix(mix(hash, value.kind), hash_bytes(text, strlen(text)));
}

/* Goes over the edges that leave this rank's nodes, to save them or else to hash them. */
struct edge_walk {
    const struct typed_graph *graph;
    struct checkpoint_writer *writer;
    struct saved_edge edge;
    uint64_t hash;
};

static uint64_t mix_weight(uint64_t hash, const struct edge_walk *walk, molt_node target)
{
    const molt_edge edge = {typed_find(walk->graph, walk->edge.source), target};
    const union edge_value weight =
        typed_edge_value(walk->graph, (unsigned)walk->edge.type, edge, COLUMN_OF_WEIGHTS);
    return weight.real == 1 ? hash : mix(hash, weight.integer);
}

static bool take_edge(void *context, molt_node target)
{
    struct edge_walk *walk = context;
    walk->edge.target = typed_id(walk->graph, target);
    if (walk->writer)
        buffer_put(checkpoint_buffer(walk->writer), &walk->edge, sizeof walk->edge);
    else
        walk->hash += mix_weight(mix(mix(walk->edge.source, walk->edge.target), walk->edge.type),
                                 walk, target);
    return true;
}

static uint64_t walk_edges_of(const struct typed_graph *graph, struct checkpoint_writer *writer)
{
    struct edge_walk walk = {graph, writer, .hash = 0};
    for (unsigned type = 0; type < graph->edge_type_count; type++) {
        FOR_EACH_OWN_NODE (node, graph) {
            walk.edge = (struct saved_edge){typed_id(graph, node), .type = type};
            typed_visit_ends(graph, type, MOLT_OUT, node, take_edge, &walk);
        }
    }
    return walk.hash;
}

/* It goes by positions and not by keys, which depend on the layout of the file. */
static molt_status hash_order(const struct typed_graph *graph, uint64_t *hash)
{
    struct end_list list = {0};
    bool fitted = true;
    for (unsigned way = 0; way < 2 * graph->edge_type_count; way++) {
        if (!typed_is_ordered(graph, way / 2, way % 2))
            continue;
        FOR_EACH_OWN_NODE (node, graph) {
            fitted = fitted && end_list_fill(&list, graph, (struct link){way / 2, way % 2}, node);
            for (size_t i = 1; fitted && i < list.count; i++)
                *hash += mix(mix(mix(typed_id(graph, node), way), i), list.ends[i].id);
        }
    }
    free(list.ends);
    return fitted ? cluster_sum(graph->cluster, hash, 1) : MOLT_ERROR_MEMORY;
}

molt_status model_identity(molt_model *model, struct run_identity *identity)
{
    const struct typed_graph *graph = &model->graph;
    const struct unit_interpreter *interpreter = &model->interpreter;
    const struct registers *start = &interpreter->registers;
    const struct rulebook *book = &model->book;
    /* Implied types follow from the rules, and do not count unless the input's come after them. */
    const struct schema_size size = book->implied.end.types == graph->type_count
                                        ? book->implied.start
                                        : schema_size(graph->schema);
    *identity = (struct run_identity){
        mix(mix(mix(book->fingerprint, graph->schema->semantics), size.types),
            size.attributes * SCHEMA_MOST_TYPES + size.edges),
        mix(mix(start->unit, start->repeats_left), start->random), walk_edges_of(graph, NULL), 0};
    for (size_t i = 0; i < interpreter->value_count; i++)
        identity->run = mix_value(identity->run, interpreter->values[i]);
    FOR_EACH_OWN_NODE (node, graph) {
        uint64_t hash = mix(typed_id(graph, node), typed_type(graph, node));
        for (unsigned attribute = 0; attribute < graph->attribute_count; attribute++)
            if (!typed_is_initial(graph, node, attribute) &&
                !(graph->schema->attributes.items[attribute].unsettable &&
                  value_is_same(typed_get(graph, node, attribute),
                                graph->schema->attributes.items[attribute].initial)))
                hash = mix_value(mix(hash, attribute), typed_get(graph, node, attribute));
        identity->input += hash;
    }
    const molt_status status = cluster_sum(graph->cluster, &identity->input, 1);
    return status < 0 || !graph->keeps_order ? status : hash_order(graph, &identity->order);
}

struct saving {
    molt_model *model;
    struct run_identity identity;
    uint64_t steps;
};

/* Its attributes end with a number that is none. */
static void put_node(const struct typed_graph *graph, molt_node node, struct byte_buffer *buffer)
{
    uint64_t id = typed_id(graph, node);
    buffer_put(buffer, &id, sizeof id);
    buffer_put(buffer, &(uint16_t){(uint16_t)typed_type(graph, node)}, sizeof(uint16_t));
    for (uint16_t attribute = 0; attribute < graph->attribute_count; attribute++) {
        if (!typed_is_initial(graph, node, attribute)) {
            buffer_put(buffer, &attribute, sizeof attribute);
            buffer_put_value(buffer, typed_get(graph, node, attribute));
        }
    }
    buffer_put(buffer, &(uint16_t){UINT16_MAX}, sizeof(uint16_t));
}

/* Version 1 of a checkpoint ends before these. */
struct saved_value {
    struct saved_edge edge;
    uint64_t column;
    union edge_value value;
};

struct value_walk {
    const struct typed_graph *graph;
    struct checkpoint_writer *writer;
    struct link link;
    molt_node node;
};

/* A weight is saved by the rank of the edge's source, and a key by that of its own end. */
static bool put_values_of(void *context, molt_node end)
{
    const struct value_walk *walk = context;
    const struct typed_graph *graph = walk->graph;
    const molt_edge edge = link_edge(walk->link, walk->node, end);
    const bool is_out = walk->link.direction == MOLT_OUT;
    for (unsigned column = is_out ? COLUMN_OF_WEIGHTS : COLUMN_OF_ORDER + MOLT_IN;
         column <= COLUMN_OF_ORDER + walk->link.direction; column++) {
        const struct saved_value saved = {
            {typed_id(graph, edge.source), typed_id(graph, edge.target), walk->link.edge},
            column,
            typed_edge_value(graph, walk->link.edge, edge, column)};
        if (!value_is_unset(saved.value, column))
            buffer_put(checkpoint_buffer(walk->writer), &saved, sizeof saved);
    }
    return true;
}

static void put_edge_values(const struct typed_graph *graph, struct checkpoint_writer *writer)
{
    for (unsigned way = 0; way < 2 * graph->edge_type_count; way++)
        if (typed_layer(graph, way / 2)->columns)
            FOR_EACH_OWN_NODE (node, graph)
                typed_visit_ends(graph, way / 2, way % 2, node, put_values_of,
                                 &(struct value_walk){graph, writer, {way / 2, way % 2}, node});
}

static void write_part(void *context, struct checkpoint_writer *writer)
{
    const struct saving *saving = context;
    const struct typed_graph *graph = &saving->model->graph;
    const struct unit_interpreter *interpreter = &saving->model->interpreter;
    const struct rule_runner *runner = interpreter->runner;
    struct saved_header header = {saving->identity.rules,
                                  saving->identity.run,
                                  saving->identity.input,
                                  interpreter->registers,
                                  saving->steps,
                                  runner->applications,
                                  runner->conflicts,
                                  runner->matcher.supersteps,
                                  runner->matcher.peak_partial_matches,
                                  graph->stamp,
                                  graph->fresh * graph->cluster->size,
                                  interpreter->depth,
                                  interpreter->value_count,
                                  graph->members[TYPE_ANY].count,
                                  .undo_entries = graph->undo_count};
    for (size_t type = 0; type < graph->edge_type_count; type++)
        header.edges += graph->edge_counts[type];
    buffer_put(checkpoint_buffer(writer), &header, sizeof header);
    buffer_put(checkpoint_buffer(writer), interpreter->stack,
               interpreter->depth * sizeof *interpreter->stack);
    for (size_t i = 0; i < interpreter->value_count; i++)
        buffer_put_value(checkpoint_buffer(writer), interpreter->values[i]);
    FOR_EACH_OWN_NODE (node, graph)
        put_node(graph, node, checkpoint_buffer(writer));
    walk_edges_of(graph, writer);
    for (size_t i = 0; i < graph->undo_count; i++) {
        const struct undo_entry *entry = &graph->undo[i];
        bool has_cell = entry->kind == CHANGE_ATTRIBUTE;
        uint64_t words[] = {entry->stamp, entry->node, has_cell ? 0 : entry->other,
                            (uint64_t)entry->type << 8 | entry->kind};
        buffer_put(checkpoint_buffer(writer), words, sizeof words);
        if (has_cell)
            buffer_put_value(checkpoint_buffer(writer), cell_state(graph, entry->type, entry->old));
        else if (entry->kind >= CHANGE_EDGE_VALUE)
            buffer_put(checkpoint_buffer(writer), &entry->old, sizeof entry->old);
    }
    put_edge_values(graph, writer);
    const struct saved_order order = {ORDER_MARK, saving->identity.order};
    if (order.hash)
        buffer_put(checkpoint_buffer(writer), &order, sizeof order);
}

molt_status model_save(molt_model *model, struct checkpoints *checkpoints,
                       struct run_identity identity, uint64_t steps, molt_error *error)
{
    return checkpoints_save(checkpoints, KIND, write_part, &(struct saving){model, identity, steps},
                            error);
}

static molt_status load_interpreter(struct unit_interpreter *interpreter,
                                    const struct saved_header *header, struct unpacker *part)
{
    const struct rulebook *book = interpreter->runner->book;
    if (header->depth > part->left / sizeof *interpreter->stack || header->values > part->left)
        return MOLT_ERROR_INPUT;
    const char *stack = unpack_span(part, header->depth * sizeof *interpreter->stack);
    molt_value *values = calloc(header->values + 1, sizeof *values);
    for (size_t i = 0; values && i < header->values; i++)
        values[i] = unpack_value(part);
    molt_status status =
        values ? interpreter_reset(interpreter, values, header->values) : MOLT_ERROR_MEMORY;
    free(values);
    if (status < 0 || !grow_array(&interpreter->stack, &interpreter->stack_capacity,
                                  header->depth + 1, sizeof *interpreter->stack))
        return MOLT_ERROR_MEMORY;
    copy_bytes(interpreter->stack, stack, header->depth * sizeof *interpreter->stack);
    for (const struct activation *each = interpreter->stack;
         each < interpreter->stack + header->depth; each++)
        if (each->unit >= book->units.count || each->base > header->values)
            return MOLT_ERROR_INPUT;
    interpreter->depth = header->depth;
    interpreter->registers = header->registers;
    return header->registers.unit < book->units.count ? MOLT_OK : MOLT_ERROR_INPUT;
}

static bool takes_value(const struct typed_graph *graph, unsigned attribute, molt_value *value,
                        struct short_text *digits)
{
    return attribute < graph->attribute_count &&
           attribute_convert(graph->schema, &graph->schema->attributes.items[attribute], value,
                             digits, NULL) >= 0;
}

static molt_status load_node(struct typed_graph *graph, struct unpacker *part)
{
    uint64_t id;
    uint16_t type, attribute;
    molt_node node = MOLT_NO_NODE;
    unpack(part, &id, sizeof id);
    unpack(part, &type, sizeof type);
    if (type >= graph->type_count || typed_find(graph, id) != MOLT_NO_NODE)
        return MOLT_ERROR_INPUT;
    molt_status status =
        cluster_owns(graph->cluster, id) ? typed_add_node(graph, id, type, &node) : MOLT_OK;
    for (unpack(part, &attribute, sizeof attribute); status >= 0 && attribute != UINT16_MAX;
         unpack(part, &attribute, sizeof attribute)) {
        struct short_text digits;
        molt_value value = unpack_value(part);
        if (part->overrun || !takes_value(graph, attribute, &value, &digits))
            return MOLT_ERROR_INPUT;
        if (node != MOLT_NO_NODE)
            status = typed_set(graph, node, attribute, value);
    }
    return status < 0 ? status : typed_safe_point(graph, 1);
}

static molt_status load_edge(struct typed_graph *graph, struct unpacker *part)
{
    struct saved_edge edge;
    unpack(part, &edge, sizeof edge);
    if (part->overrun || edge.type >= graph->edge_type_count)
        return MOLT_ERROR_INPUT;
    const bool owns_source = cluster_owns(graph->cluster, edge.source);
    const bool owns_target = cluster_owns(graph->cluster, edge.target);
    if ((owns_source && typed_find(graph, edge.source) == MOLT_NO_NODE) ||
        (owns_target && typed_find(graph, edge.target) == MOLT_NO_NODE))
        return MOLT_ERROR_INPUT;
    if (!owns_source && !owns_target)
        return MOLT_OK;
    molt_status status = typed_add_edge(graph, (unsigned)edge.type, edge.source, edge.target);
    return status < 0 ? status : typed_safe_point(graph, 1);
}

static molt_status load_undo_entry(struct typed_graph *graph, struct unpacker *part)
{
    uint64_t words[4];
    struct short_text digits;
    unpack(part, words, sizeof words);
    struct undo_entry entry = {words[0],
                               words[1],
                               words[2],
                               0,
                               (uint16_t)(words[3] >> 8),
                               (uint8_t)words[3],
                               (uint32_t)graph->undo_count};
    const bool of_edge = entry.kind == CHANGE_EDGE_ADDED || entry.kind == CHANGE_EDGE_REMOVED ||
                         entry.kind >= CHANGE_EDGE_VALUE;
    const bool has_cell = entry.kind == CHANGE_ATTRIBUTE;
    molt_value value = has_cell ? unpack_value(part) : VALUE_NULL;
    if (entry.kind >= CHANGE_EDGE_VALUE)
        unpack(part, &entry.old, sizeof entry.old);
    if (part->overrun || !entry.stamp || entry.kind >= CHANGE_EDGE_VALUE + EDGE_COLUMNS ||
        (has_cell ? !takes_value(graph, entry.type, &value, &digits)
                  : entry.type >= (of_edge ? graph->edge_type_count : graph->type_count)))
        return MOLT_ERROR_INPUT;
    if (!cluster_owns(graph->cluster, entry.node) &&
        !(of_edge && cluster_owns(graph->cluster, entry.other)))
        return MOLT_OK;
    if (!grow_array(&graph->undo, &graph->undo_capacity, graph->undo_count + 1, sizeof entry) ||
        (has_cell && !cell_make(graph, entry.type, value, &entry.old)))
        return MOLT_ERROR_MEMORY;
    graph->undo[graph->undo_count++] = entry;
    return MOLT_OK;
}

/* `next_order` rises past every key. */
static molt_status load_edge_value(struct typed_graph *graph, struct unpacker *part,
                                   uint64_t *next_order)
{
    struct saved_value saved;
    unpack(part, &saved, sizeof saved);
    if (part->overrun || saved.edge.type >= graph->edge_type_count || saved.column >= EDGE_COLUMNS)
        return MOLT_ERROR_INPUT;
    const unsigned type = (unsigned)saved.edge.type;
    const molt_edge edge = {typed_find(graph, saved.edge.source),
                            typed_find(graph, saved.edge.target)};
    if (saved.column != COLUMN_OF_WEIGHTS)
        *next_order = size_max(*next_order, saved.value.integer + 1);
    return typed_has_edge(graph, type, edge.source, edge.target)
               ? typed_set_edge_value(graph, type, edge, (unsigned)saved.column, saved.value)
               : MOLT_OK;
}

static int place_in_stamp(const struct undo_entry *entry)
{
    return entry->kind >= CHANGE_EDGE_VALUE ? -1 : entry->kind;
}

static int compare_entries(const void *left, const void *right)
{
    const struct undo_entry *a = left, *b = right;
    if (a->stamp != b->stamp)
        return a->stamp < b->stamp ? -1 : 1;
    return place_in_stamp(a) != place_in_stamp(b) ? place_in_stamp(a) - place_in_stamp(b)
           : a->place < b->place                  ? -1
                                                  : 1;
}

/* All nodes come before any edge, which would otherwise make a ghost of one that is still due. */
static molt_status load_state(struct saving *saving, struct unpacker *parts, size_t count)
{
    struct typed_graph *graph = &saving->model->graph;
    struct rule_runner *runner = &saving->model->runner;
    struct saved_header *headers = calloc(count, sizeof *headers);
    uint64_t next_order = FIRST_NEW_ORDER;
    typed_release(graph);
    graph_clear(graph->store);
    molt_status status = headers ? typed_follow_schema(graph) : MOLT_ERROR_MEMORY;
    for (size_t part = 0; status >= 0 && part < count; part++) {
        unpack(&parts[part], &headers[part], sizeof *headers);
        status = load_interpreter(&saving->model->interpreter, &headers[part], &parts[part]);
        for (uint64_t i = 0; status >= 0 && i < headers[part].nodes; i++)
            status = load_node(graph, &parts[part]);
        graph->fresh = size_max(graph->fresh, (headers[part].next_id + graph->cluster->size - 1) /
                                                  graph->cluster->size);
    }
    for (size_t part = 0; status >= 0 && part < count; part++) {
        for (uint64_t i = 0; status >= 0 && i < headers[part].edges; i++)
            status = load_edge(graph, &parts[part]);
        for (uint64_t i = 0; status >= 0 && i < headers[part].undo_entries; i++)
            status = load_undo_entry(graph, &parts[part]);
    }
    for (size_t part = 0; status >= 0 && part < count; part++) {
        while (status >= 0 && parts[part].left)
            status = load_edge_value(graph, &parts[part], &next_order);
        status = status >= 0 && parts[part].overrun ? MOLT_ERROR_INPUT : status;
    }
    graph->next_order = graph->keeps_order ? next_order : 0;
    if (status >= 0 && count > 1 && graph->undo_count)
        qsort(graph->undo, graph->undo_count, sizeof *graph->undo, compare_entries);
    if (status >= 0) {
        graph->stamp = headers->stamp;
        saving->steps = headers->steps;
        runner->holds_derived = graph->schema->ecore_types.end != 0;
        runner->derived_as_of = 0;
        runner->applications = headers->applications;
        runner->conflicts = headers->conflicts;
        runner->matcher.supersteps = headers->supersteps;
        runner->matcher.peak_partial_matches = headers->peak_partial_matches;
    }
    free(headers);
    return status < 0 ? status : MOLT_OK;
}

/* Takes the hash of the order off the end of a part, if it has one. */
static void take_order(struct unpacker *part, uint64_t *hash)
{
    struct saved_order order;
    if (part->left < sizeof order)
        return;
    memcpy(&order, part->next + part->left - sizeof order, sizeof order);
    if (order.mark != ORDER_MARK)
        return;
    part->left -= sizeof order;
    *hash = order.hash;
}

static molt_status load_parts(void *context, struct unpacker *parts, size_t count,
                              molt_error *error)
{
    struct saving *saving = context;
    struct saved_header header;
    struct unpacker first = parts[0];
    unpack(&first, &header, sizeof header);
    const struct run_identity own = saving->identity;
    struct run_identity saved = {header.rules, header.run, header.input, own.order};
    for (size_t part = 0; part < count; part++)
        take_order(&parts[part], &saved.order);
    if (memcmp(&saved, &own, sizeof own) != 0)
        return error_set(error, MOLT_ERROR_INPUT, "it was written for %s",
                         saved.rules != own.rules ? "different rules or semantics"
                         : saved.run != own.run   ? "a different unit, parameters, --repeat or seed"
                                                  : "a different input graph");
    return error_from_status(error, load_state(saving, parts, count));
}

molt_status model_resume(molt_model *model, struct checkpoints *checkpoints,
                         struct run_identity identity, uint64_t *steps, molt_error *error)
{
    struct saving saving = {model, identity, 0};
    molt_status status = checkpoints_resume(checkpoints, KIND, load_parts, &saving, error);
    *steps = saving.steps;
    return status;
}
