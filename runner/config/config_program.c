#include "runner/config/config_program.h"

#include "support/error.h"

#include <float.h>
#include <stdlib.h>

/* A name may be written as a number, whose spelling the parser keeps. */
static const char *read_name(struct json_reader *reader, const cJSON *item)
{
    return cJSON_IsNumber(item) ? item->valuestring : json_string(reader, item, NULL);
}

static struct computation_settings read_settings(struct json_reader *reader, const cJSON *object)
{
    const cJSON *iterations = json_member(object, "iterations");
    const cJSON *damping = json_member(object, "damping");
    const cJSON *tolerance = json_member(object, "tolerance");
    struct computation_settings settings = {
        .source = read_name(reader, json_member(object, "source")),
        .target = read_name(reader, json_member(object, "target")),
        .iterations = json_integer(reader, iterations, 0, UINT32_MAX, 0),
        .damping = json_number(reader, damping, 0, 1, 0),
        .tolerance = json_number(reader, tolerance, 0, DBL_MAX, 0),
    };
    settings.given = (settings.source ? SETTING_SOURCE : 0U) |
                     (settings.target ? SETTING_TARGET : 0U) |
                     (iterations ? SETTING_ITERATIONS : 0U) | (damping ? SETTING_DAMPING : 0U) |
                     (tolerance ? SETTING_TOLERANCE : 0U);
    return settings;
}

static void read_entries(struct json_reader *reader, const cJSON *array,
                         struct program_settings *settings)
{
    if (!json_array(reader, array))
        return;
    uint64_t *entries = calloc((size_t)cJSON_GetArraySize(array) + 1, sizeof *entries), least = 0;
    settings->entries = entries;
    if (!entries)
        reader->status = error_from_status(reader->error, MOLT_ERROR_MEMORY);
    for (const cJSON *item = array->child; entries && item; item = item->next)
        least = entries[settings->entry_count++] = json_integer(reader, item, least, UINT64_MAX, 0);
}

void config_read_program(struct json_reader *reader, const cJSON *object,
                         struct program_settings *settings, struct plan *plan)
{
    static const char *const keys[] = {"name",      "source",          "target",     "iterations",
                                       "damping",   "superstep_limit", "batches_at", "batch_every",
                                       "tolerance", "weighted"};
    bool detailed = !cJSON_IsString(object);
    if (detailed && !json_object(reader, object, keys, COUNT_OF(keys)))
        return;
    const cJSON *name_item = detailed ? json_required(reader, object, "name") : object;
    const char *name = json_string(reader, name_item, NULL);
    molt_error cause;
    if (name && algorithm_find(name, &settings->algorithm, &cause) < 0)
        json_fail(reader, name_item, "%s", cause.message);
    settings->settings = read_settings(reader, object);
    const bool weighs_all = reader->status == MOLT_OK &&
                            settings->algorithm->settings & SETTING_WEIGHTED &&
                            json_bool(reader, json_member(reader->root, "weighted"), false);
    if (json_bool(reader, json_member(object, "weighted"), weighs_all))
        settings->settings.given |= SETTING_WEIGHTED;
    settings->superstep_limit =
        json_integer(reader, json_member(object, "superstep_limit"), 1, UINT64_MAX, 0);
    settings->entry_interval =
        json_integer(reader, json_member(object, "batch_every"), 1, UINT32_MAX, 0);
    read_entries(reader, json_member(object, "batches_at"), settings);
    if (reader->status == MOLT_OK &&
        algorithm_check(settings->algorithm, settings->settings, "", &cause) < 0)
        json_fail(reader, object, "%s", cause.message);
    if (reader->status == MOLT_OK)
        program_task_attach(settings, plan);
}
