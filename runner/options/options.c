#include "runner/options/options.h"

#include "core/io/reader/frame.h"
#include "runner/options/table.h"
#include "support/error.h"
#include "support/grow.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct given_option {
    const char *name; /* the table's */
    char *value;      /* may be NULL */
};

struct molt_options {
    struct given_option *given; /* in the order in which they were set */
    size_t count, capacity;
    struct caller caller;
    struct frame *frame; /* may be NULL */
};

molt_status molt_options_create(molt_options **options)
{
    *options = calloc(1, sizeof **options);
    return *options ? MOLT_OK : MOLT_ERROR_MEMORY;
}

void molt_options_destroy(molt_options *options)
{
    if (!options)
        return;
    for (size_t i = 0; i < options->count; i++)
        free(options->given[i].value);
    free(options->given);
    free(options->frame);
    free(options);
}

static molt_status append(molt_options *options, const char *name, const char *value)
{
    char *copy = value ? strdup(value) : NULL;
    if ((value && !copy) || !grow_array(&options->given, &options->capacity, options->count + 1,
                                        sizeof *options->given)) {
        free(copy);
        return MOLT_ERROR_MEMORY;
    }
    options->given[options->count++] = (struct given_option){name, copy};
    return MOLT_OK;
}

/* Among the options of all calls. NULL if none is near. */
static const char *nearest_name(const char *name)
{
    const char *nearest = NULL, *call;
    for (size_t i = 0; (call = option_table_call(i)); i++) {
        struct option known[MOST_OPTIONS];
        size_t count = 0;
        option_table_list(call, known, &count);
        for (size_t k = 0; k < count; k++) {
            if (strcmp(name, known[k].name) == 0)
                return known[k].name;
            nearest = text_nearest(name, (const char *[]){nearest, known[k].name}, 2);
        }
    }
    return nearest;
}

molt_status molt_options_set(molt_options *options, const char *name, const char *value,
                             molt_error *error)
{
    if (!options || !name)
        return error_set(error, MOLT_ERROR_ARGUMENT, "the options or the name are NULL");
    char dashed[64];
    snprintf(dashed, sizeof dashed, "%s", name);
    for (char *at = dashed; (at = strchr(at, '_'));)
        *at = '-';
    const char *known = nearest_name(dashed);
    if (!known || strcmp(known, dashed) != 0)
        return error_set(error, MOLT_ERROR_ARGUMENT, "unknown option '%.200s'%s", name,
                         text_suggestion(known).text);
    return error_from_status(error, append(options, known, value));
}

molt_status molt_options_set_table(molt_options *options, const molt_column *columns,
                                   size_t column_count, size_t row_count, molt_error *error)
{
    if (!options || (!columns && column_count))
        return error_set(error, MOLT_ERROR_ARGUMENT, "the options or the columns are NULL");
    for (size_t i = 0; i < column_count; i++) {
        const char *fault = frame_column_fault(&columns[i], row_count);
        if (fault)
            return error_set(error, MOLT_ERROR_ARGUMENT, "column %zu of the table %s", i + 1,
                             fault);
    }
    struct frame *frame = frame_create(columns, column_count, row_count);
    if (!frame)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    free(options->frame);
    options->frame = frame;
    return MOLT_OK;
}

void molt_options_on_message(molt_options *options, molt_message_function *function, void *context)
{
    options->caller.message = function;
    options->caller.message_context = context;
}

void molt_options_on_progress(molt_options *options, molt_progress_function *function,
                              void *context)
{
    options->caller.progress = function;
    options->caller.progress_context = context;
}

molt_status options_copy(molt_options **copy, const molt_options *options)
{
    molt_status status = molt_options_create(copy);
    if (status < 0 || !options)
        return status;
    (*copy)->caller = options->caller;
    if (options->frame && !((*copy)->frame = frame_copy(options->frame)))
        status = MOLT_ERROR_MEMORY;
    for (size_t i = 0; status == MOLT_OK && i < options->count; i++)
        status = append(*copy, options->given[i].name, options->given[i].value);
    if (status < 0) {
        molt_options_destroy(*copy);
        *copy = NULL;
    }
    return status;
}

static void *member_at(struct request *request, size_t offset)
{
    return (char *)request + offset;
}

static molt_status read_integer(const struct option *option, const char *value, uint64_t *integer,
                                molt_error *error)
{
    uint64_t most = option->most ? option->most : UINT64_MAX;
    errno = 0;
    uint64_t number = strtoull(value, NULL, 10);
    if (value[strspn(value, "0123456789")] || errno || number < option->least || number > most)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "--%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                         option->name, option->least, most, value);
    *integer = number;
    return MOLT_OK;
}

static molt_status read_option(const struct option *option, const char *value,
                               struct request *request, molt_error *error)
{
    if (option->value && (!value || !*value))
        return error_set(error, MOLT_ERROR_ARGUMENT, "--%s needs a value: --%s %s", option->name,
                         option->name, option->value);
    bool on = option->value || !value || strcmp(value, "true") == 0;
    if (!on && strcmp(value, "false") != 0)
        return error_set(error, MOLT_ERROR_ARGUMENT, "--%s: expected true or false, not '%s'",
                         option->name, value);
    if (option->on)
        *(bool *)member_at(request, option->on) = on;
    if (option->text)
        *(const char **)member_at(request, option->text) = value;
    if (option->integer && value)
        return read_integer(option, value, member_at(request, option->integer), error);
    if (option->set && option->set(request, option->name, value, error) < 0)
        return MOLT_ERROR_ARGUMENT;
    return MOLT_OK;
}

/* The calls that read a graph are those that can be told its columns. */
static molt_status read_frame(const struct frame *frame, const char *call,
                              const struct option *known, size_t count, struct request *request,
                              molt_error *error)
{
    size_t k = 0;
    while (k < count && strcmp(known[k].name, "columns") != 0)
        k++;
    if (k == count)
        return error_set(error, MOLT_ERROR_ARGUMENT, "a table has no meaning for %s", call);
    if (request->watch)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "--watch is for a file, not a table in memory");
    request->input.options.frame = frame;
    request->caller.stops_mid_file = true;
    return MOLT_OK;
}

molt_status options_read(const molt_options *options, const char *call, struct request *request,
                         molt_error *error)
{
    *request =
        (struct request){.run.seed = 1, .rules.repeats = 1, .recommend.top = 5, .samples = 3};
    if (options)
        request->caller = options->caller;
    request->caller.latest = (molt_progress){"", -1, false};

    struct option known[MOST_OPTIONS];
    size_t count = 0;
    option_table_list(call, known, &count);
    for (size_t i = 0; options && i < options->count; i++) {
        const struct given_option *given = &options->given[i];
        size_t k = 0;
        while (k < count && strcmp(known[k].name, given->name) != 0)
            k++;
        if (k == count)
            return error_set(error, MOLT_ERROR_ARGUMENT, "--%s has no meaning for %s", given->name,
                             call);
        molt_status status = read_option(&known[k], given->value, request, error);
        if (status < 0)
            return status;
    }
    request->input.options.notes = caller_notes(&request->caller);
    return options && options->frame
               ? read_frame(options->frame, call, known, count, request, error)
               : MOLT_OK;
}
