#include "runner/config/config_rules.h"

#include "runner/config/config_file.h"

static void read_parameters(struct json_reader *reader, const cJSON *object,
                            struct rules_settings *settings)
{
    if (!json_object(reader, object, NULL, 0))
        return;
    for (const cJSON *item = object->child; item; item = item->next) {
        molt_value value = cJSON_IsBool(item) ? value_boolean(cJSON_IsTrue(item)) : VALUE_NULL;
        if (cJSON_IsNumber(item))
            value_parse_number(item->valuestring, &value);
        else if (!cJSON_IsBool(item) && !cJSON_IsNull(item))
            value = molt_string(json_string(reader, item, ""));
        if (settings->argument_count == MOST_VARIABLES)
            json_fail(reader, item, "there are more parameters than the limit of %d",
                      MOST_VARIABLES);
        else
            settings->arguments[settings->argument_count++] = (molt_binding){item->string, value};
    }
}

static void read_metamodels(struct json_reader *reader, const cJSON *list,
                            struct rules_config *config)
{
    struct rule_file *file = &config->settings.file;
    if (list && (!cJSON_IsArray(list) || cJSON_GetArraySize(list) > MOST_METAMODEL_PATHS)) {
        json_fail(reader, list, "expected a list of at most %d paths", MOST_METAMODEL_PATHS);
        return;
    }
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next) {
        const size_t index = file->metamodel_path_count++;
        file->metamodel_paths[index] =
            config_read_path(reader, item, config->metamodel_paths[index]);
    }
}

void config_read_rules(struct json_reader *reader, const cJSON *object, struct rules_config *config,
                       const struct file_workload *stream, struct plan *plan)
{
    static const char *const keys[] = {"rules",      "unit",       "parameters", "repeat",
                                       "engine",     "semantics",  "segments",   "stairs",
                                       "step_limit", "metamodels", "edge_type"};
    if (!json_object(reader, object, keys, COUNT_OF(keys)))
        return;
    if (plan->task || json_member(reader->root, "metrics"))
        json_fail(reader, object, "a transformation runs without a program or metrics");
    struct rules_settings *settings = &config->settings;
    *settings = (struct rules_settings){
        .file.path = config_read_path(reader, json_required(reader, object, "rules"), config->path),
        .file.plain_edge_type = json_string(reader, json_member(object, "edge_type"), NULL),
        .unit = json_string(reader, json_required(reader, object, "unit"), NULL),
        .file.semantics = (molt_semantics)json_choice(reader, json_member(object, "semantics"),
                                                      semantics_names, 2, 0),
        .repeats = json_integer(reader, json_member(object, "repeat"), 0, UINT64_MAX, 1),
        .step_limit = json_integer(reader, json_member(object, "step_limit"), 1, UINT64_MAX, 0),
        .matcher.bsp = json_choice(reader, json_member(object, "engine"), engine_names, 2, 0),
        .matcher.segments = json_integer(reader, json_member(object, "segments"), 1, UINT32_MAX, 0),
        .matcher.stairs = json_integer(reader, json_member(object, "stairs"), 1, MOST_STAIRS, 1),
        .input = stream,
    };
    if (!settings->matcher.bsp && (settings->matcher.segments || settings->matcher.stairs > 1))
        json_fail(reader, object, "segments and stairs need the engine \"bsp\"");
    read_parameters(reader, json_member(object, "parameters"), settings);
    read_metamodels(reader, json_member(object, "metamodels"), config);
    plan->inputs[PLAN_RULES] = config->path;
    plan->task = &rules_task;
    plan->task_settings = settings;
}
