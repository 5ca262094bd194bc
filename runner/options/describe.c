/* molt_describe: help from the tables of options, metrics, generators, programs and writers. */
#include "core/generators/source.h"
#include "core/io/writers/writer.h"
#include "runner/options/table.h"
#include "support/error.h"

#include <string.h>

struct visitor {
    void (*visit)(const molt_description *entry, void *context);
    void *context;
};

static void describe(struct visitor visitor, molt_description entry)
{
    visitor.visit(&entry, visitor.context);
}

static void describe_signature(struct visitor visitor, const char *heading,
                               const struct signature *signature, const char *remark)
{
    char help[400];
    snprintf(help, sizeof help, "%s%s", signature->help, remark);
    describe(visitor, (molt_description){heading, signature->name, .help = help});
    for (size_t i = 0; i < signature->parameter_count; i++) {
        const struct parameter *parameter = &signature->parameters[i];
        snprintf(help, sizeof help, "%s (%s)", parameter->help,
                 parameter_default_text(parameter).text);
        describe(visitor,
                 (molt_description){heading, parameter->name, NULL, help, signature->name});
    }
}

static void describe_metrics(struct visitor visitor)
{
    const struct metric_type *type;
    for (size_t i = 0; (type = metric_type_at(i)); i++) {
        char remark[80];
        snprintf(remark, sizeof remark, "%s%s", type->is_default ? " (default)" : "",
                 type->signature.parameter_count
                     ? "; only a config for 'molt run' can set these parameters:"
                     : "");
        describe_signature(visitor, "Metrics", &type->signature, remark);
    }
}

static void describe_generators(struct visitor visitor)
{
    const struct generator_type *type;
    for (size_t i = 0; (type = generator_type_at(GENERATOR_GRAPH, i)); i++)
        describe_signature(visitor, "Graph generators", &type->signature, "");
    for (size_t i = 0; (type = generator_type_at(GENERATOR_BATCH, i)); i++)
        describe_signature(visitor, "Batch generators", &type->signature, "");
}

static void describe_programs(struct visitor visitor)
{
    const struct algorithm *algorithm;
    for (size_t i = 0; (algorithm = algorithm_at(i)); i++)
        describe(visitor, (molt_description){"Programs", algorithm->program.name,
                                             .help = algorithm->summary});
}

static void describe_writers(struct visitor visitor)
{
    const char *heading = "Output formats, each gzipped if the file's name ends in .gz";
    const struct writer *writer;
    for (size_t i = 0; (writer = writer_at(i)); i++)
        describe(visitor, (molt_description){heading, writer->name, .help = writer->help});
}

static const struct {
    const char *topic;
    void (*describe)(struct visitor visitor);
} lists[] = {
    {"metrics", describe_metrics},
    {"generators", describe_generators},
    {"programs", describe_programs},
    {"writers", describe_writers},
};

molt_status molt_describe(const char *topic,
                          void (*visit)(const molt_description *entry, void *context),
                          void *context, molt_error *error)
{
    if (!topic || !visit)
        return error_set(error, MOLT_ERROR_ARGUMENT, "the topic or the visitor is NULL");
    const struct visitor visitor = {visit, context};
    struct option options[MOST_OPTIONS];
    size_t count;
    if (option_table_list(topic, options, &count)) {
        for (const struct option *row = options; row < options + count; row++)
            describe(visitor,
                     (molt_description){row->heading, row->name, row->value, row->help, NULL});
        return MOLT_OK;
    }
    const char *nearest = NULL;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        if (strcmp(topic, lists[i].topic) == 0) {
            lists[i].describe(visitor);
            return MOLT_OK;
        }
        nearest = text_nearest(topic, (const char *[]){nearest, lists[i].topic}, 2);
    }
    for (size_t i = 0; option_table_call(i); i++)
        nearest = text_nearest(topic, (const char *[]){nearest, option_table_call(i)}, 2);
    return error_set(error, MOLT_ERROR_ARGUMENT, "unknown topic '%.200s'%s", topic,
                     text_suggestion(nearest).text);
}
