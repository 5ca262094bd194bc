/*
 * Reads the node-link JSON of NetworkX and D3:
 *
 *     {"directed": false, "nodes": [{"id": "a"}, {"id": "b"}],
 *      "links": [{"source": "a", "target": "b", "weight": 2}]}
 *
 * Older writers give an end as a place in "nodes", from 0, and may leave the ids out.
 */
#include "core/io/declared/declared_graph.h"
#include "core/io/declared/formats.h"
#include "core/io/declared/json_text.h"
#include "support/error.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdlib.h>

struct node_link {
    struct declared_graph *graph;
    const cJSON *nodes, *links;
    const char *id_key; /* NULL where nodes are known by their places */
    const char *end_keys[2];
    bool by_place; /* ends are places, though the nodes have ids */
    struct json_spelling spellings[2];
};

static const cJSON *member(const cJSON *object, const char *key)
{
    const cJSON *found = json_member(object, key);
    return cJSON_IsNull(found) ? NULL : found;
}

/* To JSON, and to Python, 1.0 is the same id as 1. */
static const cJSON *as_id(const cJSON *value)
{
    char *point = cJSON_IsNumber(value) ? strchr(value->valuestring, '.') : NULL;
    if (point && !point[1 + strspn(point + 1, "0")])
        *point = '\0';
    return value;
}

/* After a layout, D3 has put each end's whole node in its place. */
static const cJSON *end_of(const struct node_link *file, const cJSON *link, size_t which)
{
    const cJSON *end = member(link, file->end_keys[which]);
    return as_id(cJSON_IsObject(end) ? member(end, file->id_key ? file->id_key : "index") : end);
}

static bool is_place(const cJSON *end, size_t count, uint64_t *place)
{
    return cJSON_IsNumber(end) && number_parse_id(slice_of(end->valuestring), place) &&
           *place < count;
}

static enum attribute_type type_of(const cJSON *value)
{
    if (cJSON_IsNumber(value))
        return ATTRIBUTE_UNTYPED;
    if (cJSON_IsString(value))
        return ATTRIBUTE_TEXT;
    return cJSON_IsBool(value) ? ATTRIBUTE_BOOLEAN : ATTRIBUTE_JSON;
}

static bool is_structural(const struct node_link *file, enum attribute_owner owner, const char *key)
{
    if (owner == ATTRIBUTE_OF_EDGE)
        return strcmp(key, file->end_keys[0]) == 0 || strcmp(key, file->end_keys[1]) == 0;
    return file->id_key && strcmp(key, file->id_key) == 0 &&
           !ascii_same(key, file->graph->input->options.label);
}

static molt_status read_values(struct node_link *file, enum attribute_owner owner, size_t item,
                               const cJSON *object, molt_error *error)
{
    molt_status status = MOLT_OK;
    for (const cJSON *value = cJSON_IsObject(object) ? object->child : NULL;
         value && status == MOLT_OK; value = value->next) {
        if (cJSON_IsNull(value) || is_structural(file, owner, value->string))
            continue;
        /* Graphology puts them all in one object. */
        if (cJSON_IsObject(value) && strcmp(value->string, "attributes") == 0) {
            status = read_values(file, owner, item, value, error);
            continue;
        }
        const char *text = json_spell(file->spellings, value);
        if (!text)
            return error_from_status(error, MOLT_ERROR_MEMORY);
        status =
            declared_values_add(file->graph,
                                (struct declared_value){owner, item, value->string, type_of(value),
                                                        slice_of(text), item + 1},
                                error);
    }
    return status;
}

static molt_status read_node(struct node_link *file, const cJSON *object, uint64_t place,
                             molt_error *error)
{
    struct short_text digits = {""};
    text_append(digits.text, sizeof digits.text, "%" PRIu64, place);
    const cJSON *id = cJSON_IsObject(object) ? NULL : object;
    if (!id && file->id_key && !(id = member(object, file->id_key)))
        return declared_graph_fail(file->graph, ATTRIBUTE_OF_NODE, place + 1, error,
                                   "the node has no '%s', as others have", file->id_key);
    const char *text = id ? json_spell(file->spellings, as_id(id)) : digits.text;
    if (!text)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    molt_node node;
    const molt_status status = declared_graph_add_node(file->graph, text, place + 1, &node, error);
    return status < 0 ? status : read_values(file, ATTRIBUTE_OF_NODE, node, object, error);
}

/* Ends are places if all can be, and some are no ids. */
static void choose_ends(struct node_link *file, size_t node_count)
{
    size_t strangers = 0, ids = 0;
    for (const cJSON *link = file->links->child; link; link = link->next) {
        for (size_t which = 0; which < 2; which++) {
            uint64_t place;
            if (!is_place(end_of(file, link, which), node_count, &place))
                return;
            ++*(names_find(&file->graph->ids, molt_id(place)) == MOLT_NO_NODE ? &strangers : &ids);
        }
    }
    file->by_place = strangers;
    if (strangers)
        (ids ? text_warn : text_note)(
            &file->graph->input->text,
            "the ends of links are read as indexes into the list of nodes, since %s not ids",
            ids ? "some are" : "they are");
}

static molt_status read_link(struct node_link *file, const cJSON *link, size_t node_count,
                             molt_error *error)
{
    struct declared_graph *graph = file->graph;
    const size_t number = graph->edge_count;
    const char *ends[2] = {NULL, NULL};
    uint64_t places[2];
    for (size_t which = 0; which < 2; which++) {
        const cJSON *end = end_of(file, link, which);
        if (end && !(ends[which] = json_spell(&file->spellings[which], end)))
            return error_from_status(error, MOLT_ERROR_MEMORY);
        if (end && !is_place(end, node_count, &places[which]) && !file->id_key)
            return declared_graph_fail(
                graph, ATTRIBUTE_OF_EDGE, number + 1, error,
                "the nodes have no 'id', so the %s '%s' must be a place among the %zu, from 0",
                file->end_keys[which], slice_excerpt(slice_of(ends[which])).text, node_count);
    }
    const molt_status status =
        file->by_place
            ? declared_graph_link(graph, (molt_node)places[0], (molt_node)places[1], error)
            : declared_graph_add_edge(graph, ends[0], ends[1], number + 1, error);
    if (status == MOLT_OK && cJSON_IsTrue(member(link, "undirected")))
        graph->edges[number].direction = INPUT_UNDIRECTED;
    return status < 0 ? status : read_values(file, ATTRIBUTE_OF_EDGE, number, link, error);
}

static void choose_keys(struct node_link *file)
{
    const cJSON *link = file->links->child, *node = file->nodes ? file->nodes->child : NULL;
    const bool is_from_to = !member(link, "source") && member(link, "from");
    file->end_keys[0] = is_from_to ? "from" : "source";
    file->end_keys[1] = is_from_to ? "to" : "target";
    file->id_key = cJSON_IsObject(node) ? NULL : "id";
    for (const cJSON *other = node; other && !file->id_key; other = other->next)
        file->id_key = member(other, "id") ? "id" : NULL;
    const cJSON *end = member(link, file->end_keys[0]);
    if (!file->id_key && member(node, "key"))
        file->id_key = "key";
    if (!file->id_key && cJSON_IsString(end) && member(node, "name"))
        file->id_key = "name";
    if (!file->id_key && cJSON_IsNumber(member(node, "name")))
        text_warn(&file->graph->input->text,
                  "the nodes have no 'id', so links are read as giving places from 0; if they give "
                  "the names, call that key 'id'");
    struct declared_values *values = &file->graph->values;
    if (!file->id_key && !values->label.wanted)
        values->label.wanted = "name";
    if (!input_names_weight(&file->graph->input->options))
        values->weight[ATTRIBUTE_OF_EDGE].fallback = "value";
}

static molt_status read_top(struct node_link *file, const cJSON *root, molt_error *error)
{
    const struct text_reader *text = &file->graph->input->text;
    const cJSON *links = member(root, "links"), *edges = member(root, "edges");
    const cJSON *directed = member(root, "directed");
    file->nodes = member(root, "nodes");
    file->links = links ? links : edges;
    if (links && edges)
        return text_fail(text, 0, error, "there are both 'links' and 'edges'; keep one");
    if (!cJSON_IsArray(file->links) || (file->nodes && !cJSON_IsArray(file->nodes)))
        return text_fail(text, 0, error,
                         "this JSON is not a node-link graph, which has an array 'nodes', and one "
                         "called 'links' or 'edges'");
    if (directed && !cJSON_IsBool(directed))
        return text_fail(text, 0, error, "'directed' must be true or false");
    const char *type = cJSON_GetStringValue(member(member(root, "options"), "type"));
    file->graph->reader.kind = cJSON_IsTrue(directed) || (type && strcmp(type, "undirected") != 0)
                                   ? MOLT_DIRECTED
                                   : MOLT_UNDIRECTED;
    for (const cJSON *other = root->child; other; other = other->next)
        if (!slice_among(slice_of(other->string), "directed multigraph nodes links edges") &&
            (other->child || !cJSON_IsObject(other)))
            declared_values_drop(file->graph, "file", other->string);
    return MOLT_OK;
}

static molt_status read_graph(struct node_link *file, const cJSON *root, molt_error *error)
{
    molt_status status = read_top(file, root, error);
    if (status < 0)
        return status;
    choose_keys(file);
    size_t count = 0;
    for (const cJSON *node = file->nodes ? file->nodes->child : NULL; node && status == MOLT_OK;
         node = node->next)
        status = read_node(file, node, count++, error);
    if (status == MOLT_OK)
        choose_ends(file, count);
    for (const cJSON *link = file->links->child; link && status == MOLT_OK; link = link->next)
        status = read_link(file, link, count, error);
    if (status == MOLT_OK && count)
        declared_graph_note_undeclared(file->graph);
    return status;
}

static molt_status parse(struct declared_graph *graph, molt_error *error)
{
    struct node_link file = {.graph = graph};
    cJSON *root = NULL;
    graph->has_no_lines = true;
    molt_status status = json_text_read(&graph->input->text, &root, error);
    if (status == MOLT_OK)
        status = read_graph(&file, root, error);
    cJSON_Delete(root);
    free(file.spellings[0].text);
    free(file.spellings[1].text);
    return status;
}

static molt_status open_node_link(struct input *input, struct event_reader **reader,
                                  molt_error *error)
{
    return declared_graph_open(input, parse, reader, error);
}

static bool is_node_link(const struct file_head *head)
{
    static const char *const keys[] = {"\"nodes\"", "\"links\"", "\"edges\"", "\"multigraph\"",
                                       "\"graph\""};
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (slice_starts(file_head_first_line(head, ""), "{") && file_head_contains(head, keys[i]))
            return true;
    return false;
}

const struct format node_link_format = {"nodelink node-link", "node-link JSON", is_node_link,
                                        open_node_link};
