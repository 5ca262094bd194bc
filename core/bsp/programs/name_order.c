/* A sample sort: the ranks agree on splitters from a few names each, and each sorts one run. */
#include "core/bsp/programs/name_order.h"

#include "core/bsp/cluster/gathered_output.h"
#include "core/bsp/engine/job.h"
#include "core/graph/store/stopping.h"
#include "datastructures/vector/sort.h"
#include "support/long_sort.h"
#include "support/text.h"

#include <stdlib.h>

enum {
    SAMPLES = 64 /* of each rank */
};

struct held_name {
    const char *text;
    unsigned rank;
    molt_node node;
};

typedef int comparison(const void *a, const void *b);

static bool is_integer(const char *text)
{
    text += *text == '-';
    return *text && !text[strspn(text, "0123456789")];
}

static int compare_bytes(const void *a, const void *b)
{
    return strcmp(((const struct held_name *)a)->text, ((const struct held_name *)b)->text);
}

/* Of any length and sign. Those that differ only in leading zeros go by their bytes. */
static int compare_integers(const void *left, const void *right)
{
    const char *a = ((const struct held_name *)left)->text,
               *b = ((const struct held_name *)right)->text;
    int sign = *a == '-' ? -1 : 1;
    if ((*a == '-') != (*b == '-'))
        return sign;
    a += strspn(a, "-0");
    b += strspn(b, "-0");
    size_t a_length = strlen(a), b_length = strlen(b);
    int order = a_length != b_length ? (a_length < b_length ? -1 : 1) : strcmp(a, b);
    return order ? sign * order : compare_bytes(left, right);
}

static const char *spell(const molt_job *job, molt_node node, struct short_text *digits)
{
    return name_spell(molt_node_name(job->graph, node), digits->text);
}

static void put_name(struct byte_buffer *buffer, molt_node node, const char *text)
{
    buffer_put(buffer, &node, sizeof node);
    buffer_put(buffer, text, strlen(text) + 1);
}

static const char *take_name(struct unpacker *unpacker, molt_node *node)
{
    unpack(unpacker, node, sizeof *node);
    return unpack_span(unpacker, strlen(unpacker->next) + 1);
}

/* Exchanges the names that are outgoing, and holds those that come, sorted. */
static molt_status hold_names(struct name_order *order, const molt_job *job, comparison *compare)
{
    struct cluster *cluster = job->cluster;
    molt_status status = cluster_exchange(cluster, NULL);
    size_t capacity = 0;
    free(order->held);
    order->held = NULL;
    order->texts.size = order->held_count = 0;
    for (unsigned rank = 0; status >= 0 && rank < cluster->size; rank++)
        buffer_put(&order->texts, cluster->incoming[rank].bytes, cluster->incoming[rank].size);
    if (status < 0 || order->texts.failed)
        return status < 0 ? status : MOLT_ERROR_MEMORY;
    struct unpacker all = unpacker_of(&order->texts);
    for (unsigned rank = 0; rank < cluster->size; rank++) {
        for (size_t end = all.left - cluster->incoming[rank].size; all.left > end;) {
            if (!grow_array(&order->held, &capacity, order->held_count + 1, sizeof *order->held))
                return MOLT_ERROR_MEMORY;
            struct held_name *name = &order->held[order->held_count++];
            name->rank = rank;
            name->text = take_name(&all, &name->node);
        }
    }
    return long_sort(order->held, order->held_count, sizeof *order->held, compare,
                     graph_stop(job->graph))
               ? MOLT_OK
               : MOLT_ERROR_STOPPED;
}

/* The samples are held meanwhile. */
static unsigned holder_of(const struct name_order *order, const char *text, unsigned ranks,
                          comparison *compare)
{
    unsigned low = 0;
    for (unsigned high = ranks; high - low > 1;) {
        unsigned middle = (low + high) / 2;
        bool below = compare(&(struct held_name){.text = text},
                             &order->held[order->held_count * middle / ranks]) < 0;
        *(below ? &high : &low) = middle;
    }
    return low;
}

static molt_status sort_names(struct name_order *order, const molt_job *job)
{
    struct cluster *cluster = job->cluster;
    struct short_text digits;
    comparison *compare = order->by_bytes ? compare_bytes : compare_integers;
    size_t count = 0, seen = 0;
    for (size_t node = 0; node < job->capacity; node++)
        count += order->places[node] != NO_PLACE;
    FOR_EACH_LIVE_NODE (node, job) {
        if (order->places[node] != NO_PLACE && seen++ % (count / SAMPLES + 1) == 0)
            for (unsigned rank = 0; rank < cluster->size; rank++)
                put_name(&cluster->outgoing[rank], node, spell(job, node, &digits));
    }
    const molt_status status = hold_names(order, job, compare);
    if (status < 0)
        return status;
    FOR_EACH_LIVE_NODE (node, job) {
        if (order->places[node] == NO_PLACE)
            continue;
        const char *text = spell(job, node, &digits);
        put_name(&cluster->outgoing[holder_of(order, text, cluster->size, compare)], node, text);
    }
    return hold_names(order, job, compare);
}

molt_status name_order_begin(struct name_order *order, const molt_job *job)
{
    name_order_release(order);
    order->places = malloc((job->capacity + 1) * sizeof *order->places);
    order->firsts = calloc(job->cluster->size + (size_t)1, sizeof *order->firsts);
    if (!order->places || !order->firsts)
        return MOLT_ERROR_MEMORY;
    for (size_t node = 0; node < job->capacity; node++)
        order->places[node] = NO_PLACE;
    uint64_t has_text = 0;
    FOR_EACH_LIVE_NODE (node, job) {
        const char *text = has_text ? NULL : molt_node_name(job->graph, node).text;
        has_text |= text && !is_integer(text);
    }
    const molt_status status = cluster_max(job->cluster, &has_text, 1);
    order->by_bytes = has_text;
    return status;
}

bool name_order_precedes(const struct name_order *order, molt_name a, molt_name b)
{
    if (!order->by_bytes && !a.text && !b.text)
        return a.id < b.id;
    char digits[2][NAME_DIGITS];
    const struct held_name first = {.text = name_spell(a, digits[0])},
                           second = {.text = name_spell(b, digits[1])};
    return (order->by_bytes ? compare_bytes : compare_integers)(&first, &second) < 0;
}

molt_status name_order_make(struct name_order *order, const molt_job *job)
{
    const molt_status status = name_order_begin(order, job);
    if (status < 0)
        return status;
    FOR_EACH_LIVE_NODE (node, job)
        order->places[node] = 0;
    return name_order_finish(order, job);
}

molt_status name_order_finish(struct name_order *order, const molt_job *job)
{
    struct cluster *cluster = job->cluster;
    molt_status status = sort_names(order, job);
    for (unsigned rank = cluster->rank + 1; status >= 0 && rank <= cluster->size; rank++)
        order->firsts[rank] = order->held_count;
    if (status < 0 || (status = cluster_sum(cluster, order->firsts, cluster->size + (size_t)1)) < 0)
        return status;
    if (order->firsts[cluster->size] > UINT32_MAX)
        return MOLT_ERROR_LIMIT;
    for (size_t i = 0; i < order->held_count; i++) {
        const uint32_t pair[] = {order->held[i].node, (uint32_t)(order->firsts[cluster->rank] + i)};
        buffer_put(&cluster->outgoing[order->held[i].rank], pair, sizeof pair);
    }
    status = cluster_exchange(cluster, NULL);
    for (unsigned rank = 0; status >= 0 && rank < cluster->size; rank++) {
        for (struct unpacker come = unpacker_of(&cluster->incoming[rank]); come.left;) {
            uint32_t pair[2];
            unpack(&come, pair, sizeof pair);
            order->places[pair[0]] = pair[1];
        }
    }
    return status;
}

molt_node name_order_node_at(const struct name_order *order, uint32_t place)
{
    return order->held[place].node;
}

void name_order_release(struct name_order *order)
{
    free(order->places);
    free(order->texts.bytes);
    free(order->held);
    free(order->firsts);
    *order = (struct name_order){0};
}

struct label_rows {
    const molt_job *job;
    csv_cell_writer *write_name;
    struct unpacker labels;
};

static molt_status write_row(void *context, FILE *stream, molt_error *error)
{
    (void)error;
    struct label_rows *rows = context;
    if (!rows->labels.left)
        return MOLT_UNCHANGED;
    molt_node node;
    struct short_text digits;
    const char *label = take_name(&rows->labels, &node);
    rows->write_name(stream, spell(rows->job, node, &digits));
    putc(',', stream);
    rows->write_name(stream, label);
    putc('\n', stream);
    return MOLT_OK;
}

molt_status name_order_write(const struct name_order *order, const molt_job *job,
                             const uint32_t *labels, csv_cell_writer *write_name, FILE *stream)
{
    struct cluster *cluster = job->cluster;
    FOR_EACH_LIVE_NODE (node, job) {
        size_t holder =
            keys_below(order->firsts, cluster->size, true, labels[node] + (uint64_t)1) - 1;
        buffer_put(&cluster->outgoing[holder], (uint32_t[]){node, labels[node]},
                   2 * sizeof(uint32_t));
    }
    molt_status status = cluster_exchange(cluster, NULL);
    for (unsigned rank = 0; status >= 0 && rank < cluster->size; rank++) {
        for (struct unpacker come = unpacker_of(&cluster->incoming[rank]); come.left;) {
            uint32_t pair[2];
            unpack(&come, pair, sizeof pair);
            put_name(&cluster->outgoing[rank], pair[0],
                     order->held[pair[1] - order->firsts[cluster->rank]].text);
        }
    }
    if (status < 0 || (status = cluster_exchange(cluster, NULL)) < 0)
        return status;
    struct byte_buffer answers = {0};
    for (unsigned rank = 0; rank < cluster->size; rank++)
        buffer_put(&answers, cluster->incoming[rank].bytes, cluster->incoming[rank].size);
    status =
        answers.failed
            ? MOLT_ERROR_MEMORY
            : gathered_output_write(cluster, stream, write_row,
                                    &(struct label_rows){job, write_name, unpacker_of(&answers)},
                                    graph_stop(job->graph), NULL);
    free(answers.bytes);
    return status;
}
