/*
 * What one partition does with partial matches in a superstep. A message is the index of a step and
 * the variables that the plan still needs from there. The worker unpacks it and runs the plan on,
 * until the match fails, is complete, or needs a node of another partition.
 *
 * A nested search, such as that for a forbidden pattern, may spread over many partitions. The
 * partial match that started it waits here under a ticket, and each match of the nested search
 * sends an answer to that ticket. The plan knows how many supersteps this can take, so nobody has
 * to report that it is done: when they have passed, the waiting match goes on with its tally.
 *
 * A function that runs steps returns false to end the innermost search, or all if `halted` is set.
 */
#include "core/rewrite/match/bsp_worker.h"
#include "core/graph/store/stopping.h"
#include "support/error.h"

enum {
    WORK_BETWEEN_POLLS = 32768,
    BRIDGES_BETWEEN_POLLS = 256,
    MOST_FOUND = 4096 /* by one partition, in a search for a first match */
};

/* A message opens with a step's index and one of these, and inside a nested search a ticket. */
enum message_kind {
    MESSAGE_STEP,   /* then the variables */
    MESSAGE_SCAN,   /* the same, to every partition */
    MESSAGE_HOP,    /* the same, then a struct hop */
    MESSAGE_ANSWER, /* then a value */
    MESSAGE_KINDS
};

/* A bridge has reached a node by so many links. Each of its links has a token of its own. */
struct hop {
    uint64_t id;
    uint32_t token, links;
};

/* A partial match at a step. Its variables are the worker's. */
struct frame {
    struct bsp_worker *worker;
    const struct plan_step *step;
    uint64_t ticket; /* a partition, and a place among those that wait there */
    struct hop hop;
    bool seeding;
};

static bool run(struct bsp_worker *worker, const struct plan_step *step, uint64_t ticket);

static bool halt(struct bsp_worker *worker, molt_status status)
{
    worker->halted = true;
    worker->status = error_from_status(&worker->error, status);
    return false;
}

static NEVER_INLINE bool goes_on(struct bsp_worker *worker)
{
    worker->next_poll = worker->figures[FIGURE_WORK] + WORK_BETWEEN_POLLS;
    return !stop_poll(graph_stop(worker->graph->store)) || halt(worker, MOLT_ERROR_STOPPED);
}

static uint64_t id_of(const struct bsp_worker *worker, unsigned variable)
{
    return (uint64_t)worker->values[variable].as.integer;
}

static ALWAYS_INLINE unsigned home_of(const struct bsp_worker *worker, uint64_t id)
{
    const struct bsp_search *search = worker->search;
    return cluster_owner(worker->graph->cluster, id) * search->partitions +
           (unsigned)multiply_high((id >> search->shift) * HASH_GOLDEN, search->partitions);
}

/* Counts bytes against the wave's budget. */
static bool spend(struct bsp_worker *worker, size_t bytes)
{
    worker->figures[FIGURE_BYTES] += bytes;
    if ((worker->bytes += bytes) <= worker->search->budget)
        return true;
    worker->figures[FIGURE_OVERFLOWS] = 1;
    return halt(worker, MOLT_OK);
}

static ALWAYS_INLINE void put_variables(const struct bsp_worker *worker,
                                        const struct plan_step *step, struct byte_buffer *buffer)
{
    char *place = buffer_extend(buffer, step->carried_nodes.count * sizeof(uint64_t));
    for (size_t i = 0; place && i < step->carried_nodes.count; i++)
        memcpy(place + i * sizeof(uint64_t), &worker->values[step->carried_nodes.items[i]].as,
               sizeof(uint64_t));
    FOR_EACH (variable, step->carried_values)
        buffer_put_value(buffer, worker->values[*variable]);
}

static ALWAYS_INLINE void take_variables(struct bsp_worker *worker, const struct plan_step *step,
                                         struct unpacker *unpacker)
{
    FOR_EACH (variable, step->carried_nodes) {
        worker->values[*variable].kind = MOLT_INTEGER;
        unpack(unpacker, &worker->values[*variable].as, sizeof(uint64_t));
    }
    FOR_EACH (variable, step->carried_values)
        worker->values[*variable] = unpack_value(unpacker);
}

static bool write_message(const struct frame *frame, enum message_kind kind,
                          struct byte_buffer *buffer)
{
    struct bsp_worker *worker = frame->worker;
    const struct plan_step *step = frame->step;
    const size_t before = buffer->size;
    uint32_t head = INDEX_IN(worker->search->query->plan->steps, step) * MESSAGE_KINDS + kind;
    buffer_put(buffer, &head, sizeof head);
    if (step->nested)
        buffer_put(buffer, &frame->ticket, sizeof frame->ticket);
    if (kind == MESSAGE_ANSWER)
        buffer_put_value(buffer, step_contribution(step, worker->values, &worker->scratch));
    else
        put_variables(worker, step, buffer);
    if (kind == MESSAGE_HOP)
        buffer_put(buffer, &frame->hop, sizeof frame->hop);
    return buffer->failed ? halt(worker, MOLT_ERROR_MEMORY) : spend(worker, buffer->size - before);
}

static bool send(const struct frame *frame, enum message_kind kind, unsigned partition)
{
    struct bsp_worker *worker = frame->worker;
    worker->figures[FIGURE_PARTIAL_MATCHES]++;
    return write_message(frame, kind,
                         transport_outgoing(worker->search->sending, worker->index, partition));
}

static ALWAYS_INLINE bool offer_id(const struct frame *frame, uint64_t id)
{
    struct bsp_worker *worker = frame->worker;
    const struct plan_step *step = frame->step;
    bool admitted = true;
    for (size_t i = 0; i < step->apart.count; i++)
        admitted &= id_of(worker, step->apart.items[i]) != id;
    for (size_t i = 0; i < step->above.count; i++)
        admitted &= id_of(worker, step->above.items[i]) < id;
    for (size_t i = 0; i < step->below.count; i++)
        admitted &= id_of(worker, step->below.items[i]) > id;
    worker->figures[FIGURE_WORK]++;
    worker->values[step->variable] = molt_integer((int64_t)id);
    return !admitted || run(worker, step + 1, frame->ticket);
}

/* A seed's candidates start in the wave of their segment, at the superstep of their stair. */
static bool offer(void *context, molt_node node)
{
    const struct frame *frame = context;
    const struct bsp_search *search = frame->worker->search;
    uint64_t id = typed_id(frame->worker->graph, node);
    if (frame->seeding &&
        (node < search->begin || node >= search->end ||
         multiply_high(hash_integer(id), search->matcher->settings.stairs) != search->superstep))
        return true;
    return offer_id(frame, id);
}

/* Binds the variable of a scan, or of a step that follows a link from a node that is at home. */
static bool expand(struct frame *frame)
{
    struct bsp_worker *worker = frame->worker;
    const struct typed_graph *graph = worker->graph;
    const struct plan_step *step = frame->step;
    if (UNLIKELY(worker->figures[FIGURE_WORK] >= worker->next_poll) && !goes_on(worker))
        return false;
    if (step->splits && !frame->seeding)
        return write_message(frame, MESSAGE_SCAN, &worker->seeds);
    if (step->kind == STEP_FOLLOW)
        return typed_visit_ends(graph, step->link.edge, step->link.direction,
                                typed_find(graph, id_of(worker, step->other)), offer, frame);
    const struct node_set *members = &graph->members[step->type];
    size_t end = frame->seeding ? worker->search->end : MOLT_NO_NODE;
    for (molt_node node = node_set_next(members, frame->seeding ? worker->search->begin : 0);
         node < end; node = node_set_next(members, node + (size_t)1))
        if (home_of(worker, typed_id(graph, node)) == worker->index && !offer(frame, node))
            return false;
    return true;
}

static bool scan_everywhere(struct frame *frame)
{
    const struct bsp_worker *worker = frame->worker;
    for (unsigned partition = 0; partition < worker->search->sending->count; partition++)
        if (partition != worker->index && !send(frame, MESSAGE_SCAN, partition))
            return false;
    return expand(frame);
}

static bool land(struct frame *frame);

static bool hop_to(void *context, molt_node node)
{
    struct frame frame = *(const struct frame *)context;
    frame.hop.id = typed_id(frame.worker->graph, node);
    frame.hop.links++;
    unsigned home = home_of(frame.worker, frame.hop.id);
    return home == frame.worker->index ? land(&frame) : send(&frame, MESSAGE_HOP, home);
}

/* The ways of one bridge are joined at the home of the node that they meet in. */
static bool land(struct frame *frame)
{
    struct bsp_worker *worker = frame->worker;
    const struct plan_step *step = frame->step;
    const struct hop hop = frame->hop;
    const molt_node node = typed_find(worker->graph, hop.id);
    const bool is_end = hop.links == step->path.count;
    if (hop.links > 1) {
        uint64_t key = (uint64_t)(hop.token + hop.links) << 32 | node;
        uint64_t ways = map_get(&worker->ways, key) + 1; /* 0 where absent */
        if (!map_put(&worker->ways, key, ways, &worker->heap))
            return halt(worker, MOLT_ERROR_MEMORY);
        if (!ways && !spend(worker, 2 * sizeof(struct map_slot)))
            return false;
        if (ways + 1 != (is_end ? step->least : 1))
            return true;
    }
    if (is_end)
        return offer_id(frame, hop.id);
    struct link link = step->path.items[hop.links];
    return typed_visit_ends(worker->graph, link.edge, link.direction, node, hop_to, frame);
}

static bool bridge(struct frame *frame)
{
    struct bsp_worker *worker = frame->worker;
    const uint64_t stride = frame->step->path.count + 1;
    uint64_t token = worker->tokens * worker->search->sending->count + worker->index * stride;
    worker->tokens += stride;
    if (++worker->bridges % BRIDGES_BETWEEN_POLLS == 0 && !goes_on(worker))
        return false;
    if (token + stride > UINT32_MAX)
        return spend(worker, UINT64_MAX / 4);
    frame->hop = (struct hop){id_of(worker, frame->step->other), (uint32_t)token, 0};
    return land(frame);
}

static bool resume(struct bsp_worker *worker, const struct waiting *waiting)
{
    const struct plan_step *step = waiting->step;
    worker->values[step->variable] = tally_result(&waiting->tally);
    return run(worker, step + 1 + step->inner, waiting->ticket);
}

static bool search_inside(const struct frame *frame)
{
    struct bsp_worker *worker = frame->worker;
    const size_t place = worker->waiting_count;
    if (place >= UINT32_MAX || !grow_array(&worker->waiting, &worker->waiting_capacity, place + 1,
                                           sizeof *worker->waiting))
        return halt(worker, MOLT_ERROR_MEMORY);
    worker->waiting[worker->waiting_count++] =
        (struct waiting){{.kind = frame->step->tally}, frame->step, .ticket = frame->ticket};
    const uint64_t sent = worker->figures[FIGURE_PARTIAL_MATCHES];
    bool decided = !run(worker, frame->step + 1, (uint64_t)worker->index << 32 | place);
    struct waiting waiting = worker->waiting[place];
    if (worker->halted)
        return false;
    if (worker->figures[FIGURE_PARTIAL_MATCHES] == sent) {
        worker->waiting_count = place;
        return resume(worker, &waiting);
    }
    if (decided) /* its place stays, because answers may still come */
        return spend(worker, sizeof waiting) && resume(worker, &waiting);
    struct byte_buffer *packing = &worker->packing;
    packing->size = 0;
    put_variables(worker, frame->step, packing);
    const char *copy = packing->failed
                           ? NULL
                           : arena_text(&worker->waiting_variables, packing->bytes, packing->size);
    if (!copy)
        return halt(worker, MOLT_ERROR_MEMORY);
    worker->waiting[place].variables = (struct unpacker){copy, packing->size, false};
    worker->waiting[place].deadline = worker->search->superstep + frame->step->supersteps;
    worker->still_waiting++;
    return spend(worker, sizeof waiting + packing->size);
}

static bool arrive(const struct frame *frame)
{
    struct bsp_worker *worker = frame->worker;
    const struct plan_step *step = frame->step;
    const struct query *query = worker->search->query;
    if (step->nested && frame->ticket >> 32 != worker->index)
        return send(frame, MESSAGE_ANSWER, (unsigned)(frame->ticket >> 32)) &&
               step->tally != TALLY_EXISTS;
    if (step->nested)
        return tally_add(&worker->waiting[(uint32_t)frame->ticket].tally, step->weight,
                         step_contribution(step, worker->values, &worker->scratch));
    if (!step->last)
        return true;
    worker->count += step->weight;
    if (!query->visit)
        return true;
    const size_t before = worker->found.size;
    buffer_put(&worker->found, "", 1); /* so that a match of nothing takes room too */
    for (variable_set reads = step->reads; reads;)
        buffer_put_value(&worker->found, worker->values[take_first(&reads)]);
    if (worker->found.failed)
        return halt(worker, MOLT_ERROR_MEMORY);
    if (query->plan->goal.purpose != PURPOSE_FIND || worker->count < MOST_FOUND)
        return spend(worker, worker->found.size - before);
    worker->figures[FIGURE_FOUND_ENOUGH] = 1;
    return halt(worker, MOLT_OK);
}

static bool compute(const struct frame *frame)
{
    struct bsp_worker *worker = frame->worker;
    struct arena mark = worker->scratch.arena;
    worker->values[frame->step->variable] =
        evaluate(frame->step->expression, worker->values, &worker->scratch);
    bool going = run(worker, frame->step + 1, frame->ticket);
    arena_rewind(&worker->scratch.arena, mark);
    return going;
}

/* The partition that must run the step. An edge is known at the homes of both its ends. */
static ALWAYS_INLINE unsigned place_for(const struct bsp_worker *worker,
                                        const struct plan_step *step)
{
    switch (step->kind) {
    case STEP_PIN:
        return home_of(worker, value_id(worker->values[step->other]));
    case STEP_FOLLOW:
    case STEP_BRIDGE:
    case STEP_LOAD:
    case STEP_MEASURE:
        return home_of(worker, id_of(worker, step->other));
    case STEP_EDGE:
        if (home_of(worker, id_of(worker, step->other)) == worker->index)
            return worker->index;
        return home_of(worker, id_of(worker, step->variable));
    case STEP_TYPE:
    case STEP_DEGREE:
        return home_of(worker, id_of(worker, step->variable));
    default:
        return worker->index;
    }
}

/* For a step after which there is nothing left to do here. */
static bool hand_on(struct frame *frame)
{
    struct bsp_worker *worker = frame->worker;
    switch (frame->step->kind) {
    case STEP_SCAN:
        return scan_everywhere(frame);
    case STEP_FOLLOW:
        return expand(frame);
    case STEP_BRIDGE:
        return bridge(frame);
    case STEP_SEARCH:
        return search_inside(frame);
    case STEP_COMPUTE:
        return compute(frame);
    case STEP_END:
        return arrive(frame);
    default:;
        uint64_t id = value_id(worker->values[frame->step->other]);
        return typed_find_own(worker->graph, id) == MOLT_NO_NODE || offer_id(frame, id);
    }
}

static molt_node node_of(const struct bsp_worker *worker, unsigned variable)
{
    return typed_find(worker->graph, id_of(worker, variable));
}

static bool run(struct bsp_worker *worker, const struct plan_step *step, uint64_t ticket)
{
    const struct typed_graph *graph = worker->graph;
    struct bsp_search *search = worker->search;
    struct match_table *table = &search->matcher->table;
    for (bool passes = true; passes; step += 1 + step->inner) {
        unsigned place = place_for(worker, step);
        if (place != worker->index)
            return send(&(struct frame){worker, step, .ticket = ticket}, MESSAGE_STEP, place);
        switch (step->kind) {
        case STEP_EDGE:
            passes = link_leads(graph, step->link, node_of(worker, step->other),
                                node_of(worker, step->variable));
            break;
        case STEP_TYPE:
            passes = node_set_has(&graph->members[step->type], node_of(worker, step->variable));
            break;
        case STEP_DEGREE:
            passes = degree_fits(graph, step, node_of(worker, step->variable));
            break;
        case STEP_TEST:
            passes = step_passes(step, worker->values, &worker->scratch);
            break;
        case STEP_IDENTIFY:
            break;
        case STEP_LOAD:
            worker->values[step->variable] = step_load(graph, step, node_of(worker, step->other));
            break;
        case STEP_MEASURE: {
            const struct measure measure =
                search->query->plan->rule->variables.items[step->variable].measure;
            worker->values[step->variable] = measure_at(
                graph, measure, node_of(worker, step->other), node_of(worker, measure.other),
                &worker->positions, &worker->scratch.failed);
            break;
        }
        case STEP_NAME:
            worker->values[step->variable] = match_table_new_id(table);
            break;
        case STEP_RECORD:
            worker->status =
                match_table_record(table, worker->index - search->sending->first, step->block,
                                   step->weight, worker->values, &worker->scratch, &worker->error);
            if ((worker->halted = worker->status < 0))
                return false;
            break;
        case STEP_EACH:
            if (!run(worker, step + 1, ticket))
                return false;
            break;
        default:
            return hand_on(&(struct frame){worker, step, .ticket = ticket});
        }
    }
    return true;
}

static void read_messages(struct bsp_worker *worker, struct unpacker unpacker, bool seeding)
{
    const struct plan_step *steps = worker->search->query->plan->steps.items;
    for (size_t count = 0; unpacker.left && !worker->halted; count++) {
        if (stop_poll_is_due(count) && !goes_on(worker))
            return;
        uint32_t head;
        unpack(&unpacker, &head, sizeof head);
        struct frame frame = {worker, &steps[head / MESSAGE_KINDS], .seeding = seeding};
        if (frame.step->nested)
            unpack(&unpacker, &frame.ticket, sizeof frame.ticket);
        if (head % MESSAGE_KINDS == MESSAGE_ANSWER) {
            tally_add(&worker->waiting[(uint32_t)frame.ticket].tally, frame.step->weight,
                      unpack_value(&unpacker));
            continue;
        }
        take_variables(worker, frame.step, &unpacker);
        if (head % MESSAGE_KINDS == MESSAGE_STEP) {
            run(worker, frame.step, frame.ticket);
        } else if (head % MESSAGE_KINDS == MESSAGE_SCAN) {
            expand(&frame);
        } else {
            unpack(&unpacker, &frame.hop, sizeof frame.hop);
            land(&frame);
        }
    }
}

static void wake_due(struct bsp_worker *worker)
{
    const size_t count = worker->waiting_count;
    for (size_t place = worker->first_waiting; place < count && !worker->halted; place++) {
        uint64_t deadline = worker->waiting[place].deadline;
        if (deadline > worker->search->superstep)
            continue;
        worker->first_waiting += worker->first_waiting == place;
        if (!deadline)
            continue;
        struct waiting waiting = worker->waiting[place];
        worker->waiting[place].deadline = 0;
        worker->still_waiting--;
        take_variables(worker, waiting.step, &waiting.variables);
        resume(worker, &waiting);
    }
}

void bsp_worker_compute(struct bsp_worker *worker)
{
    struct bsp_search *search = worker->search;
    const struct transport *last = &search->transports[search->sending == search->transports];
    memset(worker->figures, 0, sizeof worker->figures);
    worker->next_poll = WORK_BETWEEN_POLLS;
    if (!search->end && !search->superstep && !worker->index)
        run(worker, search->query->plan->steps.items, 0);
    if (search->end && search->superstep < search->matcher->settings.stairs)
        read_messages(worker, unpacker_of(&worker->seeds), true);
    for (unsigned from = 0; search->superstep && from < last->count; from++)
        read_messages(worker, transport_incoming(last, from, worker->index), false);
    wake_due(worker);
    worker->figures[FIGURE_PARTIAL_MATCHES] += worker->still_waiting;
    if (worker->scratch.failed)
        halt(worker, MOLT_ERROR_MEMORY);
}
