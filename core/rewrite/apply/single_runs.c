/*
 * Each column, which is one edge type in one direction, is a task of its own. It is a set, so it
 * comes out the same in any order, and no two tasks write the same memory. Only where a node has
 * got a second end that it may not have, or an end is gone, are the rows looked at again for
 * conflicts.
 */
#include "core/rewrite/apply/single_runs.h"

#include "core/graph/update/bulk.h"
#include "core/rewrite/model/edge_form.h"

enum {
    MOST_TASKS = 16,
    MOST_FOUND = 12,
    AHEAD = 48,
    MOST_LOOKS = 128,    /* at the lengths of a run's lists */
    ROWS_AT_ONCE = 1024, /* so that all edges of the rows find their cells in the cache */
    CLOSE_NODES = 4 * ROWS_AT_ONCE,
    LEAST_SHARED_ROWS = 4096
};

struct task {
    _Alignas(THREAD_POOL_APART) struct singles singles;
    struct heap heap;
    struct link link;
    uint64_t loops; /* that have come or gone */
    bool failed, lacks_node, has_long;
};

struct shared_run {
    const struct typed_graph *graph;
    const struct run_of_rows *run;
    struct task tasks[MOST_TASKS];
    size_t count;
};

static void find_nodes(const struct typed_graph *graph, struct locator locator, size_t first,
                       size_t count, molt_node *nodes)
{
    const uint64_t *ids = locator.ids ? locator.ids + first * locator.stride : NULL;
    const uint64_t fresh = locator.fresh + first * locator.stride;
    if (!graph->store->names.are_implicit) /* or else no node has ever been removed */
        for (size_t i = 0; i < count; i++)
            nodes[i] =
                typed_find(graph, ids ? ids[i * locator.stride] : fresh + i * locator.stride);
    else if (ids)
        for (size_t i = 0; i < count; i++)
            nodes[i] = (molt_node)ids[i * locator.stride];
    else
        for (size_t i = 0; i < count; i++)
            nodes[i] = (molt_node)(fresh + i * locator.stride);
}

static NEVER_INLINE void change_slowly(struct task *task, molt_node near, molt_node far,
                                       bool adding)
{
    if (size_max(near, far) == MOLT_NO_NODE) {
        task->lacks_node |= adding;
    } else if (adding) {
        const molt_status status = singles_add(&task->singles, near, far, &task->heap);
        task->failed |= status < 0;
        task->has_long |= singles_cell(&task->singles, near) >= CELL_IS_LONG;
        task->loops += status == MOLT_OK && near == far;
    } else {
        task->loops += singles_remove(&task->singles, near, far, &task->heap) && near == far;
    }
}

static ALWAYS_INLINE void change_cells(struct task *task, const molt_node *near,
                                       const molt_node *far, size_t count, bool adding)
{
    uint32_t *cells = task->singles.cells.items;
    const size_t capacity = task->singles.cells.capacity;
    size_t changed = 0;
    for (size_t i = 0; i < count; i++) {
        const molt_node node = near[i], end = far[i];
        if (i + AHEAD < count && near[i + AHEAD] < capacity)
            PREFETCH(cells + near[i + AHEAD]);
        if (UNLIKELY(size_max(node, end) >= capacity || node == end ||
                     cells[node] != (adding ? 0 : end + 1))) {
            change_slowly(task, node, end, adding);
            continue;
        }
        cells[node] = adding ? end + 1 : 0;
        changed++;
    }
    task->singles.count += adding ? changed : -changed;
}

static ALWAYS_INLINE void add_group(struct task *task, molt_node near, molt_span far)
{
    task->failed |= singles_add_all(&task->singles, near, far, &task->heap) < 0;
    task->has_long |= singles_cell(&task->singles, near) >= CELL_IS_LONG;
}

/*
 * Where lists are long, each node gets all its new ends at once. That is done for nodes that
 * ascend, and for nodes that lie close together, by a counting sort. False if it has done nothing.
 */
static NEVER_INLINE bool add_in_groups(struct task *task, const molt_node *near,
                                       const molt_node *far, size_t count)
{
    unsigned exceptions = 0, descents = 0;
    for (size_t i = 0; i < count; i++)
        exceptions |= (near[i] == far[i]) | (near[i] == MOLT_NO_NODE) | (far[i] == MOLT_NO_NODE);
    for (size_t i = 1; i < count; i++)
        descents |= near[i] < near[i - 1];
    if (exceptions)
        return false;
    if (!descents) {
        for (size_t first = 0, end = 1; first < count; first = end++) {
            while (end < count && near[end] == near[first])
                end++;
            add_group(task, near[first], (molt_span){far + first, end - first});
        }
        return true;
    }
    int32_t low = INT32_MAX, high = 0; /* which all nodes of `single` fit, and vectors compare */
    for (size_t i = 0; i < count; i++) {
        low = (int32_t)near[i] < low ? (int32_t)near[i] : low;
        high = (int32_t)near[i] > high ? (int32_t)near[i] : high;
    }
    const molt_node least = (molt_node)low, greatest = (molt_node)high;
    if (greatest - least >= CLOSE_NODES)
        return false;
    const size_t width = greatest - least + (size_t)1;
    uint16_t places[CLOSE_NODES + 1];
    molt_node sorted[ROWS_AT_ONCE];
    memset(places, 0, (width + 1) * sizeof *places);
    for (size_t i = 0; i < count; i++)
        places[near[i] - least + 1]++;
    for (size_t offset = 1, sum = 0; offset < width; offset++)
        places[offset] = (uint16_t)(sum += places[offset]);
    for (size_t i = 0; i < count; i++)
        sorted[places[near[i] - least]++] = far[i];
    for (size_t offset = 0, first = 0; offset < width; first = places[offset++])
        if (places[offset] > first)
            add_group(task, least + (molt_node)offset,
                      (molt_span){sorted + first, places[offset] - first});
    return true;
}

/* The nodes of some rows, by the variables that have been asked for. */
struct found_nodes {
    size_t first, count;
    unsigned variables[MOST_FOUND], known;
    molt_node nodes[MOST_FOUND][ROWS_AT_ONCE];
};

static const molt_node *nodes_of(const struct shared_run *shared, struct found_nodes *found,
                                 unsigned variable)
{
    for (unsigned i = 0; i < found->known; i++)
        if (found->variables[i] == variable)
            return found->nodes[i];
    found->variables[found->known] = variable;
    find_nodes(shared->graph, locate(shared->run, variable), found->first, found->count,
               found->nodes[found->known]);
    return found->nodes[found->known++];
}

static bool run_tasks(void *context, unsigned worker, size_t begin, size_t end)
{
    (void)worker;
    struct shared_run *shared = context;
    const struct run_of_rows *run = shared->run;
    size_t edge_count;
    const struct pattern_edge *edges = changed_edges(run->block, run->adding, &edge_count);
    struct found_nodes found;
    for (found.first = 0; found.first < run->count; found.first += ROWS_AT_ONCE) {
        found.count = size_min(ROWS_AT_ONCE, run->count - found.first);
        found.known = 0;
        for (struct task *task = shared->tasks + begin; task < shared->tasks + end; task++) {
            for (const struct pattern_edge *edge = edges; edge < edges + edge_count; edge++) {
                if (task->link.edge != edge->type)
                    continue;
                found.known = found.known + 2 > MOST_FOUND ? 0 : found.known;
                const molt_node *near = nodes_of(shared, &found, edge->ends[task->link.direction]);
                const molt_node *far = nodes_of(shared, &found, edge->ends[!task->link.direction]);
                if (!run->adding)
                    change_cells(task, near, far, found.count, false);
                else if (!task->has_long || !add_in_groups(task, near, far, found.count))
                    change_cells(task, near, far, found.count, true);
            }
        }
    }
    return true;
}

static struct edit edit_at(const struct typed_graph *graph, const struct run_of_rows *run,
                           const struct pattern_edge *edge, size_t row, molt_node nodes[2])
{
    struct edit edit = {.type = edge->type, .kind = EDIT_ADD_EDGE};
    for (size_t side = 0; side < 2; side++)
        nodes[side] = typed_find(
            graph, edit.ends[side] = id_at(graph->cluster, locate(run, edge->ends[side]), row));
    return edit;
}

/* After memory ran out: drops the edges that only one direction has got. */
static void mend(struct typed_graph *graph, const struct run_of_rows *run,
                 const struct pattern_edge *edge)
{
    struct singles *singles = graph->forms[edge->type].singles;
    for (size_t row = 0; row < run->count; row++) {
        molt_node nodes[2];
        edit_at(graph, run, edge, row, nodes);
        for (size_t side = 0; side < 2; side++)
            if (!singles_has(&singles[!side], nodes[!side], nodes[side]))
                singles_remove(&singles[side], nodes[side], nodes[!side], &graph->store->heap);
    }
}

/* `pair` is the type's two tasks. */
static void follow_up(struct graph_editor *editor, const struct run_of_rows *run,
                      const struct pattern_edge *edge, const struct task *pair)
{
    struct typed_graph *graph = editor->graph;
    const struct edge_type *type = &graph->schema->edges.items[edge->type];
    bool may_conflict = pair->lacks_node;
    for (size_t side = 0; side < 2; side++)
        may_conflict |= type->contained[side] || (type->single[side] && pair[side].has_long);
    molt_node nodes[2];
    for (size_t row = 0; may_conflict && row < run->count; row++) {
        const struct edit edit = edit_at(graph, run, edge, row, nodes);
        if (size_max(nodes[0], nodes[1]) == MOLT_NO_NODE)
            graph_editor_issue(editor, &edit);
        else
            graph_editor_note_rivals(editor, &edit, nodes);
    }
    if (!pair[0].has_long && !pair[1].has_long) {
        edge_form_note_short(graph, edge->type, run->count);
        return;
    }
    const uint32_t samples = (uint32_t)(1 + run->count / FORM_SAMPLING / MOST_LOOKS);
    for (size_t row = 0; row < run->count; row += (size_t)samples * FORM_SAMPLING) {
        edit_at(graph, run, edge, row, nodes);
        edge_form_sample(graph, edge->type, (molt_edge){nodes[0], nodes[1]}, samples);
    }
}

static void carry_out_tasks(struct graph_editor *editor, struct shared_run *shared)
{
    struct typed_graph *graph = editor->graph;
    const struct run_of_rows *run = shared->run;
    const bool is_shared = run->count >= LEAST_SHARED_ROWS && graph->store->threads > 1;
    thread_pool_for(is_shared ? bulk_threads(graph->store) : NULL, 0, shared->count,
                    is_shared ? (shared->count + graph->store->threads - 1) / graph->store->threads
                              : shared->count,
                    run_tasks, shared);
    for (const struct task *task = shared->tasks; task < shared->tasks + shared->count; task++) {
        graph->forms[task->link.edge].singles[task->link.direction] = task->singles;
        heap_merge(&graph->store->heap, &task->heap);
    }
    size_t edge_count;
    const struct pattern_edge *edges = changed_edges(run->block, run->adding, &edge_count);
    for (const struct task *pair = shared->tasks; pair < shared->tasks + shared->count; pair += 2) {
        const unsigned type = pair->link.edge;
        const bool failed = pair[0].failed || pair[1].failed;
        editor->status = failed ? MOLT_ERROR_MEMORY : editor->status;
        for (const struct pattern_edge *edge = edges; edge < edges + edge_count; edge++) {
            if (edge->type == type && failed)
                mend(graph, run, edge);
            else if (edge->type == type && run->adding)
                follow_up(editor, run, edge, pair);
            editor->unpaused += edge->type == type ? (int32_t)run->count : 0;
        }
        const uint64_t before = graph->edge_counts[type], now = graph->forms[type].singles->count;
        graph->edge_counts[type] = now;
        graph->changes += run->adding ? now - before : before - now;
        graph->loop_count += run->adding ? pair->loops : -pair->loops;
    }
    shared->count = 0;
}

void single_runs_carry_out(struct graph_editor *editor, const struct run_of_rows *run)
{
    struct typed_graph *graph = editor->graph;
    struct shared_run shared;
    shared.graph = graph;
    shared.run = run;
    shared.count = 0;
    size_t edge_count;
    const struct pattern_edge *edges = changed_edges(run->block, run->adding, &edge_count);
    for (size_t i = 0; i < edge_count && editor->status >= 0; i++) {
        const struct edge_form *form = &graph->forms[edges[i].type];
        bool is_new = form->is_single;
        for (size_t earlier = 0; earlier < i; earlier++)
            is_new &= edges[earlier].type != edges[i].type;
        for (molt_direction side = MOLT_OUT; is_new && side <= MOLT_IN; side++)
            shared.tasks[shared.count++] =
                (struct task){form->singles[side], heap_branch(&graph->store->heap),
                              .link = {edges[i].type, side}};
        if (shared.count == MOST_TASKS || (shared.count && i + 1 == edge_count))
            carry_out_tasks(editor, &shared);
    }
}
