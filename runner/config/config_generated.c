#include "runner/config/config_generated.h"

#include "runner/config/config_arguments.h"
#include "support/ascii.h"
#include "support/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const uint64_t MOST_BATCHES = UINT64_C(1) << 53;

struct reading {
    struct json_reader *reader;
    struct generated_workload *workload;
    double scale;
};

/* "nodes", "edges", and names such as "add_edges". */
static bool counts_nodes_or_edges(const struct parameter *parameter)
{
    const char *underscore = strrchr(parameter->name, '_');
    const char *last_word = underscore ? underscore + 1 : parameter->name;
    return strcmp(last_word, "nodes") == 0 || strcmp(last_word, "edges") == 0;
}

/* Returns whether the generator has anything that scales. */
static bool apply_scale(struct generator_call *call, double scale)
{
    bool scales = false;
    for (size_t i = 0; i < call->type->signature.parameter_count; i++) {
        if (!counts_nodes_or_edges(&call->type->signature.parameters[i]))
            continue;
        scales = true;
        double *value = &call->arguments.values[i];
        if (*value > 0)
            *value = fmax(1, round(*value * scale));
    }
    return scales;
}

/* Without the key that says what an object is, a misspelling of it is the likely cause. */
static void fail_without_generator(struct json_reader *reader, const cJSON *object,
                                   enum generator_role role)
{
    const char *kinds[] = {"generator", role == GENERATOR_GRAPH ? "file" : "phases"};
    for (const cJSON *member = object->child; member; member = member->next) {
        const char *nearest = text_nearest(member->string, kinds, COUNT_OF(kinds));
        if (nearest)
            json_fail(reader, member, "unknown key \"%.60s\"; did you mean \"%s\"?", member->string,
                      nearest);
    }
    json_fail(reader, object, "expected the key \"%s\" or \"%s\"", kinds[0], kinds[1]);
}

static void read_call(const struct reading *reading, const cJSON *object, enum generator_role role,
                      struct generator_call *call)
{
    struct json_reader *reader = reading->reader;
    if (!json_object(reader, object, NULL, 0))
        return;
    const cJSON *generator = json_member(object, "generator");
    if (!generator)
        fail_without_generator(reader, object, role);
    const char *name = json_string(reader, generator, NULL);
    molt_error cause;
    if (name && generator_type_find(role, name, &call->type, &cause) < 0)
        json_fail(reader, generator, "%s", cause.message);
    if (reader->status < 0)
        return;

    const char *own_keys[MOST_OWN_KEYS] = {"generator",
                                           role == GENERATOR_GRAPH ? "directed" : "count"};
    config_read_arguments(reader, object, own_keys, &call->type->signature, &call->arguments);
    bool scaled = reading->scale != 1;
    if (scaled && !apply_scale(call, reading->scale) && role == GENERATOR_GRAPH)
        json_fail(reader, json_member(reader->root, "scale"),
                  "the graph '%s' has no count of nodes or edges to multiply", name);
    if (generator_call_complete(call, reading->workload->plan.kind, &cause) < 0)
        json_fail(reader, object, "%s%s", cause.message, scaled ? " (after scaling)" : "");
}

/* `phases` is an array of them, or a single one. */
static void read_phases(const struct reading *reading, const cJSON *phases)
{
    struct json_reader *reader = reading->reader;
    struct generated_workload *workload = reading->workload;
    bool several = cJSON_IsArray(phases);
    size_t count = several ? (size_t)cJSON_GetArraySize(phases) : 1;
    if (!count || reader->status < 0)
        return;
    if (!(workload->phases = calloc(count, sizeof *workload->phases))) {
        reader->status = error_from_status(reader->error, MOLT_ERROR_MEMORY);
        return;
    }
    workload->plan.phases = workload->phases;
    workload->plan.phase_count = count;
    const cJSON *item = several ? phases->child : phases;
    for (size_t i = 0; i < count; i++, item = item->next) {
        read_call(reading, item, GENERATOR_BATCH, &workload->phases[i].batch);
        workload->phases[i].batches =
            json_integer(reader, json_required(reader, item, "count"), 0, MOST_BATCHES, 0);
    }
}

static molt_status open_generated(const struct plan *run, uint64_t seed,
                                  struct batch_source **source, molt_error *error)
{
    struct generator_plan plan = ((const struct generated_workload *)run->workload)->plan;
    plan.seed = seed;
    return generator_open(source, &plan, error);
}

void config_read_generated(struct json_reader *reader, struct generated_workload *workload,
                           struct plan *plan)
{
    static const char *const sequence_keys[] = {"phases", "rounds"};
    const cJSON *graph = json_required(reader, reader->root, "graph");
    const cJSON *batches = json_member(reader->root, "batches");
    struct reading reading = {
        reader, workload, json_number(reader, json_member(reader->root, "scale"), 1e-6, 1e6, 1)};
    bool directed = json_bool(reader, json_member(graph, "directed"), false);
    workload->plan.kind = directed ? MOLT_DIRECTED : MOLT_UNDIRECTED;
    read_call(&reading, graph, GENERATOR_GRAPH, &workload->plan.graph);

    const cJSON *rounds = json_member(batches, "rounds");
    if (json_member(batches, "phases")) {
        json_object(reader, batches, sequence_keys, COUNT_OF(sequence_keys));
        workload->plan.rounds = json_integer(reader, rounds, 1, MOST_BATCHES, 1);
        batches = json_member(batches, "phases");
        json_array(reader, batches);
    }
    if (batches)
        read_phases(&reading, batches);
    plan->open = open_generated;
    plan->workload = workload;
    plan->generated = true;
}
