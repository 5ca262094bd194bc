#include "runner/options/values.h"

#include "core/io/stream/options.h"
#include "recommender/ranking/options.h"
#include "support/c_locale.h"
#include "support/error.h"
#include "support/quantity.h"

#include <string.h>

molt_status set_input_option(struct request *request, const char *name, const char *value,
                             molt_error *error)
{
    return input_set_option(&request->input.options, name, value, error);
}

molt_status set_objective(struct request *request, const char *name, const char *value,
                          molt_error *error)
{
    return option_find(name, value, objective_names, COUNT_OF(objective_names),
                       &request->run.objective, error);
}

molt_status set_memory_limit(struct request *request, const char *name, const char *value,
                             molt_error *error)
{
    if (quantity_parse_bytes(value, &request->run.memory_limit, error) < 0)
        return error_prefix(error, MOLT_ERROR_ARGUMENT, "--%s: ", name);
    return MOLT_OK;
}

molt_status set_program_number(struct request *request, const char *name, const char *value,
                               molt_error *error)
{
    char *end;
    struct computation_settings *settings = &request->program.settings;
    *(strcmp(name, "damping") == 0 ? &settings->damping : &settings->tolerance) =
        c_strtod(value, &end);
    if (end == value || *end)
        return error_set(error, MOLT_ERROR_ARGUMENT, "--%s needs a number, not '%s'", name, value);
    return MOLT_OK;
}

molt_status add_override(struct request *request, const char *name, const char *value,
                         molt_error *error)
{
    if (request->override_count == MOST_OVERRIDES)
        return error_set(error, MOLT_ERROR_ARGUMENT, "more than %d uses of --%s", MOST_OVERRIDES,
                         name);
    request->overrides[request->override_count++] = value;
    return MOLT_OK;
}

molt_status add_parameter(struct request *request, const char *name, const char *value,
                          molt_error *error)
{
    struct rules_settings *rules = &request->rules;
    const size_t length = strcspn(value, "=");
    if (!length || !value[length] || length >= sizeof *request->parameter_names ||
        rules->argument_count == MOST_VARIABLES)
        return error_set(error, MOLT_ERROR_ARGUMENT, "--%s takes NAME=VALUE, not '%s'", name,
                         value);
    const char *parameter = memcpy(request->parameter_names[rules->argument_count], value, length);
    rules->arguments[rules->argument_count++] =
        (molt_binding){parameter, molt_string(value + length + 1)};
    return MOLT_OK;
}

molt_status add_metamodel(struct request *request, const char *name, const char *value,
                          molt_error *error)
{
    struct rule_file *file = &request->rules.file;
    if (file->metamodel_path_count == MOST_METAMODEL_PATHS)
        return error_set(error, MOLT_ERROR_ARGUMENT, "more than %d uses of --%s",
                         MOST_METAMODEL_PATHS, name);
    file->metamodel_paths[file->metamodel_path_count++] = value;
    return MOLT_OK;
}

molt_status set_semantics(struct request *request, const char *name, const char *value,
                          molt_error *error)
{
    unsigned choice = 0;
    molt_status status =
        option_find(name, value, semantics_names, COUNT_OF(semantics_names), &choice, error);
    request->rules.file.semantics = choice;
    return status;
}

molt_status set_engine(struct request *request, const char *name, const char *value,
                       molt_error *error)
{
    unsigned choice = 0;
    molt_status status =
        option_find(name, value, engine_names, COUNT_OF(engine_names), &choice, error);
    request->rules.matcher.bsp = choice;
    return status;
}

molt_status set_ranking_option(struct request *request, const char *name, const char *value,
                               molt_error *error)
{
    struct recommend_options *options = &request->recommend;
    if (strcmp(name, "memory-limit") == 0)
        return quantity_parse_bytes(value, &request->run.memory_limit, error);
    if (strcmp(name, "weights") == 0)
        return option_parse_weights(value, options->ranking.weights, error);
    if (strcmp(name, "aggregate") == 0)
        return option_find(name, value, aggregation_names, COUNT_OF(aggregation_names),
                           &options->aggregation, error);
    if (strcmp(name, "bucket") == 0)
        return option_find(name, value, bucket_names, COUNT_OF(bucket_names), &options->bucket,
                           error);
    unsigned chosen = 0;
    molt_status status = option_find(name, value, category_names, CATEGORIES, &chosen, error);
    for (unsigned category = 0; category < CATEGORIES; category++)
        options->ranking.weights[category] = category == chosen;
    return status;
}
