#include "support/parameters.h"

#include "support/c_locale.h"
#include "support/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

molt_status unknown_name(const char *kind, const char *name, const char *const *names, size_t count,
                         molt_error *error)
{
    if (!count)
        return error_set(error, MOLT_ERROR_ARGUMENT, "unknown %s '%s'; there are none", kind, name);
    char all[512] = "";
    for (size_t i = 0; i < count; i++)
        text_append(all, sizeof all, "%s%s", i ? ", " : "", names[i]);
    return error_set(error, MOLT_ERROR_ARGUMENT, "unknown %s '%s'%s (known: %s)", kind, name,
                     text_suggestion(text_nearest(name, names, count)).text, all);
}

molt_status signature_find(const struct signature *signature, const char *name, size_t *index,
                           molt_error *error)
{
    const char *names[PARAMETERS_MAX] = {0};
    for (*index = 0; *index < signature->parameter_count; ++*index) {
        names[*index] = signature->parameters[*index].name;
        if (strcmp(names[*index], name) == 0)
            return MOLT_OK;
    }
    return unknown_name("parameter", name, names, signature->parameter_count, error);
}

static molt_status check_value(const struct parameter *parameter, double value, molt_error *error)
{
    bool in_range = value >= parameter->minimum && value <= parameter->maximum;
    if (in_range && (parameter->type == PARAMETER_REAL || value == floor(value)))
        return MOLT_OK;
    if (parameter->type == PARAMETER_FLAG)
        return error_set(error, MOLT_ERROR_ARGUMENT, "'%s' must be true or false", parameter->name);
    return error_set(error, MOLT_ERROR_ARGUMENT, "'%s' must be a %s from %.16g to %.16g, not %.15g",
                     parameter->name, parameter->type == PARAMETER_REAL ? "number" : "whole number",
                     parameter->minimum, parameter->maximum, value);
}

molt_status arguments_set(struct arguments *arguments, const struct signature *signature,
                          const char *name, double value, molt_error *error)
{
    size_t index;
    molt_status status = signature_find(signature, name, &index, error);
    if (status == MOLT_OK)
        status = check_value(&signature->parameters[index], value, error);
    if (status != MOLT_OK)
        return status;
    arguments->values[index] = value;
    arguments->given[index] = true;
    return MOLT_OK;
}

molt_status arguments_parse(struct arguments *arguments, const struct signature *signature,
                            const char *name, const char *text, molt_error *error)
{
    size_t index;
    molt_status status = signature_find(signature, name, &index, error);
    if (status != MOLT_OK)
        return status;
    if (signature->parameters[index].type == PARAMETER_FLAG) {
        bool yes = strcmp(text, "true") == 0, no = strcmp(text, "false") == 0;
        return arguments_set(arguments, signature, name, yes || no ? (double)yes : NAN, error);
    }
    char *end;
    double value = c_strtod(text, &end);
    if (end == text || *end)
        return error_set(error, MOLT_ERROR_ARGUMENT, "'%s' must be a number, not '%s'", name, text);
    return arguments_set(arguments, signature, name, value, error);
}

molt_status arguments_complete(struct arguments *arguments, const struct signature *signature,
                               molt_error *error)
{
    struct arguments complete = *arguments;
    for (size_t i = 0; i < signature->parameter_count; i++) {
        const struct parameter *parameter = &signature->parameters[i];
        if (!complete.given[i] && parameter->fallback == PARAMETER_REQUIRED)
            return error_set(error, MOLT_ERROR_ARGUMENT, "'%s' needs '%s' (%s)", signature->name,
                             parameter->name, parameter->help);
        if (!complete.given[i])
            complete.values[i] = parameter->fallback;
        molt_status status = check_value(parameter, complete.values[i], error);
        if (status != MOLT_OK)
            return status;
    }
    *arguments = complete;
    return MOLT_OK;
}

struct short_text parameter_default_text(const struct parameter *parameter)
{
    struct short_text result = {""};
    if (parameter->fallback == PARAMETER_REQUIRED)
        text_append(result.text, sizeof result.text, "required");
    else if (parameter->type == PARAMETER_FLAG)
        text_append(result.text, sizeof result.text, "default %s",
                    parameter->fallback != 0 ? "true" : "false");
    else
        text_append(result.text, sizeof result.text, "default %.15g", parameter->fallback);
    return result;
}
