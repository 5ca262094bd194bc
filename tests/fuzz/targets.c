#include "tests/fuzz/targets.h"

#include "core/bsp/programs/computation.h"
#include "core/graph/store/check.h"
#include "core/graph/store/store.h"
#include "core/rewrite/api/model.h"
#include "core/rewrite/api/model_checkpoint.h"
#include "profiler/series.h"
#include "recommender/costs/calibration.h"
#include "runner/config/experiment.h"
#include "support/text.h"

#include <molt/molt.h>
#include <stdlib.h>
#include <unistd.h>
#include <zlib.h>

#define SEEDS "tests/fuzz/seeds/"
#define STORED "tests/stored/version-1/"

enum {
    MEMORY_LIMIT = 1 << 20,
    MOST_BATCHES = 50,
    MOST_STEPS = 12
};

struct path {
    char text[4096];
};

static struct path path_in(const char *folder, const char *name)
{
    struct path path = {""};
    text_append(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

static void require(bool holds, const char *otherwise)
{
    if (!holds) {
        fprintf(stderr, "%s\n", otherwise);
        abort();
    }
}

static void check_graph(const molt_graph *graph)
{
    const char *fault = store_check(graph);
    require(!fault, fault);
}

/* Puts a file of the checkout beside the input, unless it is there. */
static struct path provide(const char *folder, const char *name, const char *original)
{
    const struct path path = path_in(folder, name);
    char real[PATH_MAX];
    require(access(path.text, F_OK) == 0 ||
                (realpath(original, real) && symlink(real, path.text) == 0),
            original);
    return path;
}

static molt_status read_input(const char *path, const char *format, const char *batch,
                              molt_error *error)
{
    struct input_options options = {0};
    struct batch_source *source;
    molt_graph *graph;
    require((!format || input_set_option(&options, "format", format, error) >= 0) &&
                (!batch || input_set_option(&options, batch, "2", error) >= 0),
            error->message);
    molt_status status = input_open(path, &options, &source, error);
    if (status < 0)
        return status;
    require(molt_graph_create(&graph, source->kind) >= 0, "no graph");
    molt_set_memory_limit(graph, MEMORY_LIMIT);
    struct batch_info info;
    for (size_t i = 0; status == MOLT_OK && i < MOST_BATCHES; i++)
        status = source->apply_next(source, graph, &info, error);
    check_graph(graph);
    source->close(source);
    molt_graph_destroy(graph);
    return status;
}

/* As a stream, by its content, and last in the format that the target is named after. */
static molt_status run_graph(const struct fuzz_target *target, const char *folder,
                             molt_error *error)
{
    const struct path path = path_in(folder, target->file);
    read_input(path.text, target->name, "every", error);
    read_input(path.text, NULL, "batch", error);
    return read_input(path.text, target->name, NULL, error);
}

static molt_status run_dna_batch(const struct fuzz_target *target, const char *folder,
                                 molt_error *error)
{
    (void)target;
    provide(folder, "0.dnag", SEEDS "dna/graph");
    return read_input(folder, NULL, NULL, error);
}

static molt_status run_spec(const struct fuzz_target *target, const char *folder, molt_error *error)
{
    char *spec;
    size_t length;
    struct configuration parsed, again;
    molt_status status =
        text_read_file(path_in(folder, target->file).text, NULL, NULL, &spec, &length, error);
    if (status < 0)
        return status;
    spec[strcspn(spec, "\n")] = '\0';
    status = configuration_parse(spec, &parsed, error);
    free(spec);
    require(status < 0 || (configuration_parse(configuration_format(&parsed, true).text, &again,
                                               error) >= 0 &&
                           configuration_equal(&parsed, &again, true)),
            "a SPEC does not read back");
    return status;
}

static molt_status run_config(const struct fuzz_target *target, const char *folder,
                              molt_error *error)
{
    static struct experiment experiment;
    const struct path path = path_in(folder, target->file);
    molt_status status = experiment_load(&experiment, path.text, NULL, 0, error);
    if (status >= 0)
        experiment_release(&experiment);
    return status;
}

static molt_status run_costs(const struct fuzz_target *target, const char *folder,
                             molt_error *error)
{
    static struct cost_table table;
    struct calibration calibration;
    molt_status status = calibration_read(path_in(folder, target->file).text, &calibration, error);
    if (status >= 0) {
        calibration_condense(&calibration, AGGREGATE_MEDIAN, &table);
        calibration_release(&calibration);
    }
    return status;
}

static molt_status run_profile(const struct fuzz_target *target, const char *folder,
                               molt_error *error)
{
    struct profile_series series;
    struct series_record sum;
    molt_status status = series_load(&series, path_in(folder, target->file).text, error);
    if (status < 0)
        return status;
    if (series_select(&series, &(struct series_part){0}, &sum, error) >= 0)
        profile_release(&sum.accesses);
    series_release(&series);
    return status;
}

static molt_status open_model(molt_model **model, const char *rules, molt_error *error)
{
    molt_status status = molt_model_create(model, rules, MOLT_INTERPRETER, error);
    if (status >= 0) {
        molt_model_set_option(*model, MOLT_OPTION_STEP_LIMIT, MOST_STEPS);
        molt_set_memory_limit(molt_model_graph(*model), MEMORY_LIMIT / 16);
    }
    return status;
}

/* Runs the first few units in turn, on both executors. */
static molt_status run_units(const char *rules, molt_error *error)
{
    molt_model *model;
    molt_status status = open_model(&model, rules, error);
    if (status < 0)
        return status;
    for (size_t i = 0; i < size_min(model->book.units.count, 8); i++) {
        molt_model_set_option(model, MOLT_OPTION_BSP, i % 2);
        if (model->book.units.items[i].name)
            molt_transform(model, model->book.units.items[i].name, NULL, 0, NULL, error);
        check_graph(molt_model_graph(model));
    }
    molt_model_destroy(model);
    return status;
}

static molt_status run_rules(const struct fuzz_target *target, const char *folder,
                             molt_error *error)
{
    provide(folder, "town.ecore", SEEDS "ecore/town");
    return run_units(path_in(folder, target->file).text, error);
}

static molt_status run_ecore(const struct fuzz_target *target, const char *folder,
                             molt_error *error)
{
    (void)target;
    return run_units(provide(folder, "town.henshin", SEEDS "henshin/town").text, error);
}

/* What was read can be written in each format, and read again. */
static molt_status run_model(const struct fuzz_target *target, const char *folder,
                             molt_error *error)
{
    static const char *const copies[] = {"copy.xmi", "copy.graphml", "copy.json"};
    molt_model *model, *again;
    require(open_model(&model, STORED "town.rules", error) >= 0, error->message);
    molt_status status = molt_model_read(model, path_in(folder, target->file).text, error);
    check_graph(molt_model_graph(model));
    /* Only XMI names a metamodel that the rules do not import. */
    const size_t count = model->book.metamodels.count ? 1 : COUNT_OF(copies);
    for (size_t i = 0; status >= 0 && i < count; i++) {
        const struct path copy = path_in(folder, copies[i]);
        if (molt_model_write(model, copy.text, error) < 0)
            continue;
        require(molt_model_create(&again, STORED "town.rules", MOLT_INTERPRETER, error) >= 0 &&
                    molt_model_read(again, copy.text, error) >= 0,
                error->message);
        require(molt_model_count(again, "Person") == molt_model_count(model, "Person") &&
                    molt_model_count(again, "knows") == molt_model_count(model, "knows"),
                "a copy differs");
        molt_model_destroy(again);
    }
    molt_model_destroy(model);
    return status;
}

static molt_status run_program_checkpoint(const struct fuzz_target *target, const char *folder,
                                          molt_error *error)
{
    (void)target;
    struct computation computation;
    molt_graph *graph;
    molt_job *job = NULL;
    require(molt_graph_create(&graph, MOLT_UNDIRECTED) >= 0, "no graph");
    for (uint64_t id = 0; id < 5; id++) /* the ring of the stored checkpoint */
        molt_add_edge(graph, molt_id(id), molt_id((id + 1) % 5));
    require(computation_init(&computation, &cdlp_algorithm, (struct computation_settings){0},
                             error) >= 0 &&
                molt_job_create(&job, graph, &computation.program, 1, error) >= 0 &&
                molt_job_set_checkpoints(job, folder, UINT64_MAX, error) >= 0,
            error->message);
    molt_status status = molt_job_resume(job, error);
    check_graph(graph);
    molt_job_destroy(job);
    molt_graph_destroy(graph);
    computation_release(&computation);
    return status;
}

static molt_status run_rules_checkpoint(const struct fuzz_target *target, const char *folder,
                                        molt_error *error)
{
    (void)target;
    molt_model *model;
    struct checkpoints checkpoints = {0};
    struct run_identity identity = {0};
    uint64_t steps;
    require(open_model(&model, STORED "town.rules", error) >= 0 &&
                model_begin(model, "Grow", NULL, 0, 1, error) >= 0 &&
                model_identity(model, &identity) >= 0 &&
                checkpoints_open(&checkpoints, folder, &model->alone, error) >= 0,
            error->message);
    molt_status status = model_resume(model, &checkpoints, identity, &steps, error);
    check_graph(molt_model_graph(model));
    free(checkpoints.folder);
    molt_model_destroy(model);
    return status;
}

#define CHECKPOINT "checkpoint-00000001.molt"

static const struct fuzz_target targets[] = {
    {"edgelist", "in", run_graph},
    {"konect", "in", run_graph},
    {"adjacency", "in", run_graph},
    {"mtx", "in", run_graph},
    {"metis", "in", run_graph},
    {"dimacs", "in", run_graph},
    {"matrix", "in", run_graph},
    {"gexf", "in", run_graph},
    {"nodelink", "in", run_graph},
    {"pajek", "in", run_graph},
    {"giraph", "in", run_graph},
    {"graphml", "in", run_graph},
    {"gml", "in", run_graph},
    {"dna", "in", run_graph},
    {"dna-batch", "1.dnab", run_dna_batch},
    {"spec", "in", run_spec},
    {"config", "in", run_config},
    {"costs", "in", run_costs},
    {"profile", "in", run_profile},
    {"rules", "in", run_rules},
    {"henshin", "in", run_rules},
    {"ecore", "town.ecore", run_ecore},
    {"model", "in", run_model},
    {"program-checkpoint", CHECKPOINT, run_program_checkpoint},
    {"rules-checkpoint", CHECKPOINT, run_rules_checkpoint},
};

const struct fuzz_target *fuzz_target_at(size_t index)
{
    return index < COUNT_OF(targets) ? &targets[index] : NULL;
}

molt_status fuzz_target_run(const struct fuzz_target *target, const char *folder,
                            const uint8_t *bytes, size_t size)
{
    /* A checkpoint gets the trailer that it needs for its content to be read. */
    uint64_t trailer[2];
    const bool seals = strcmp(target->file, CHECKPOINT) == 0 && size >= sizeof trailer;
    size -= seals ? sizeof trailer : 0;
    trailer[0] = size;
    trailer[1] = crc32_z(0, bytes, size);
    FILE *file = fopen(path_in(folder, target->file).text, "wb");
    require(file && fwrite(bytes, 1, size, file) == size &&
                fwrite(trailer, sizeof trailer, seals, file) == seals && fclose(file) == 0,
            "cannot write the input");
    molt_error error = {""};
    molt_status status = target->run(target, folder, &error);
    require(status >= 0 || *error.message, "a failure has no message");
    return status;
}
