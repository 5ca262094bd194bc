#include "tests/core/rewrite/modelling.h"

#include "core/graph/adapt/settings.h"
#include "core/rewrite/files/read.h"

#include <molt/adapt.h>

static molt_error failure;

static void require(molt_status status)
{
    if (status < 0)
        fprintf(stderr, "%s\n", failure.message);
    CU_ASSERT_FATAL(status >= 0);
}

molt_model *model_of(const char *rules, const char *graph)
{
    molt_model *model;
    require(
        molt_model_create(&model, scratch_file("test.rules", rules), MOLT_INTERPRETER, &failure));
    if (graph)
        require(molt_model_read(model, scratch_file("graph", graph), &failure));
    return model;
}

const molt_transformation *transformed(molt_model *model, const char *unit)
{
    const molt_transformation *result = NULL;
    require(molt_transform(model, unit, NULL, 0, &result, &failure));
    return result;
}

uint64_t matches_of(molt_model *model, const char *rule)
{
    uint64_t count = 0;
    require(molt_match(model, rule, NULL, 0, NULL, NULL, &count, &failure));
    return count;
}

molt_value attribute_at(molt_model *model, uint64_t node, const char *attribute)
{
    molt_value value = VALUE_NULL;
    require(molt_model_get(model, molt_id(node), attribute, &value, &failure));
    return value;
}

molt_status rank_model_open(struct rank_model *part, struct cluster *cluster,
                            const char *rules_path, const char *graph_path, const char *spec,
                            struct matcher_settings settings, molt_error *error)
{
    *part = (struct rank_model){0};
    molt_status status = molt_graph_create(&part->store, MOLT_DIRECTED);
    if (status >= 0 && spec) {
        graph_expect_edge_types(part->store);
        status = molt_set_backends(part->store, spec, error);
    }
    if (status >= 0)
        status = model_open(&part->model, &(struct rule_file){.path = rules_path},
                            (struct notes){0}, error);
    if (status >= 0)
        status = model_attach(part->model, part->store, cluster, settings, error);
    if (status >= 0 && graph_path)
        status = model_file_read(&part->model->book, &part->model->graph, graph_path,
                                 &(struct input_options){0}, error);
    return status;
}

void rank_model_release(struct rank_model *part)
{
    molt_model_destroy(part->model);
    molt_graph_destroy(part->store);
}
