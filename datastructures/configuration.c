#include "datastructures/configuration.h"

#include "support/ascii.h"
#include "support/error.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

struct configuration configuration_default(void)
{
    struct layout local = layout_uniform(BACKEND_ARRAY);
    layout_extend(&local, 128, BACKEND_HASH);
    return (struct configuration){.layouts = {
                                      [LIST_GLOBAL_NODES] = layout_uniform(BACKEND_BITMAP),
                                      [LIST_GLOBAL_EDGES] = layout_uniform(BACKEND_DERIVED),
                                      [LIST_LOCAL_NODES] = layout_uniform(BACKEND_DERIVED),
                                      [LIST_LOCAL_EDGES] = local,
                                      [LIST_LOCAL_IN] = local,
                                      [LIST_LOCAL_OUT] = local,
                                  }};
}

struct configuration configuration_default_with_values(void)
{
    struct configuration configuration = configuration_default();
    for (unsigned type = LIST_LOCAL_EDGES; type < LIST_TYPES; type++)
        configuration.layouts[type].tiers[1].backend = BACKEND_INDEXED;
    configuration.values = VALUES_INLINE;
    return configuration;
}

/* A backend of the layout that cannot carry values, or NULL. */
static const char *without_values(const struct layout *layout)
{
    for (unsigned i = 0; !layout_is_derived(layout) && i < layout->count; i++)
        if (!backend_carries_values(layout->tiers[i].backend))
            return backends[layout->tiers[i].backend]->name;
    return NULL;
}

enum value_store configuration_values(const struct configuration *configuration, bool directed)
{
    const struct layout *layouts = configuration->layouts;
    return configuration->values == VALUES_TABLE ||
                   without_values(&layouts[list_type_forward(directed)]) ||
                   (directed && without_values(&layouts[LIST_LOCAL_IN]))
               ? VALUES_TABLE
               : VALUES_INLINE;
}

const char *value_store_name(enum value_store store)
{
    return store == VALUES_TABLE ? "table" : "inline";
}

const char *edge_type_form_name(enum edge_type_form form)
{
    return form == EDGE_TYPES_SINGLE ? "single" : "lists";
}

bool configuration_equal(const struct configuration *a, const struct configuration *b,
                         bool directed)
{
    for (unsigned type = 0; type < LIST_TYPES; type++)
        if (list_type_is_used(type, directed) &&
            !layout_equal(&a->layouts[type], &b->layouts[type]))
            return false;
    return configuration_values(a, directed) == configuration_values(b, directed);
}

/* Cuts the text up to `separator` off `*rest`, without spaces around it. At the end, *rest is NULL.
 */
static char *next_word(char **rest, const char *separator)
{
    char *word = strsep(rest, separator);
    while (is_white_space(*word))
        word++;
    for (size_t length = strlen(word); length && is_white_space(word[length - 1]);)
        word[--length] = '\0';
    return word;
}

static molt_status find_name(const char *what, const char *word, const char *const *names,
                             unsigned count, unsigned *index, molt_error *error)
{
    char known[256] = "";
    for (*index = 0; *index < count; ++*index) {
        if (strcmp(names[*index], word) == 0)
            return MOLT_OK;
        text_append(known, sizeof known, "%s%s", *index ? ", " : "", names[*index]);
    }
    if (!*word)
        return error_set(error, MOLT_ERROR_ARGUMENT, "a %s is missing (one of %s)", what, known);
    return error_set(error, MOLT_ERROR_ARGUMENT, "unknown %s '%s'%s (one of %s)", what, word,
                     text_suggestion(text_nearest(word, names, count)).text, known);
}

static molt_status parse_backend(const char *word, unsigned *tag, molt_error *error)
{
    if (strcmp(word, edge_type_form_name(EDGE_TYPES_SINGLE)) == 0)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "single holds whole edge types, so a SPEC says " EDGE_TYPE_NAME "=single");
    const char *names[BACKEND_COUNT];
    for (unsigned i = 0; i < BACKEND_COUNT; i++)
        names[i] = backends[i]->name;
    return find_name("backend", word, names, BACKEND_COUNT, tag, error);
}

static molt_status parse_layout(char *text, struct layout *layout, molt_error *error)
{
    unsigned backend;
    molt_status status = parse_backend(next_word(&text, ":"), &backend, error);
    if (status < 0)
        return status;
    *layout = layout_uniform(backend);
    for (unsigned long long previous = 0; text;) {
        char *end, *word = next_word(&text, ":");
        unsigned long long from = strtoull(word, &end, 10);
        if (!is_digit(*word) || *end || from <= previous || from >= LAYOUT_NO_END)
            return error_set(error, MOLT_ERROR_ARGUMENT,
                             "'%s' is not a size above %llu and below 2^32 - 1; "
                             "sizes rise, as in array:128:indexed",
                             word, previous);
        status = parse_backend(text ? next_word(&text, ":") : "", &backend, error);
        if (status < 0)
            return status;
        if (backend == BACKEND_DERIVED || layout_is_derived(layout))
            return error_set(error, MOLT_ERROR_ARGUMENT, "derived holds for all sizes or for none");
        if (!layout_extend(layout, (uint32_t)from, backend))
            return error_set(error, MOLT_ERROR_ARGUMENT, "more than %d size classes", LAYOUT_TIERS);
        previous = from;
    }
    return MOLT_OK;
}

/* A backend of the layout that cannot serve the list type, or NULL. */
static const char *misfit(const struct layout *layout, enum list_type type)
{
    for (unsigned i = 0; i < layout->count; i++)
        if (!backend_serves(layout->tiers[i].backend, type))
            return backends[layout->tiers[i].backend]->name;
    return NULL;
}

/* The settings of a SPEC by list type; the last place is for one that names no list type. */
struct settings {
    bool given[LIST_TYPES + 1];
    struct layout layouts[LIST_TYPES + 1];
    enum value_store values;
    enum edge_type_form edge_types;
};

/* The value of a key that names one of two places. */
static molt_status parse_place(char *text, const char *key, const char *const names[2],
                               bool is_given, unsigned *index, molt_error *error)
{
    char what[32] = "place for ";
    text_append(what, sizeof what, "%s", key);
    const molt_status status = find_name(what, next_word(&text, ","), names, 2, index, error);
    return status >= 0 && is_given ? error_set(error, MOLT_ERROR_ARGUMENT, "%s is given twice", key)
                                   : status;
}

static molt_status parse_values(char *text, struct settings *settings, molt_error *error)
{
    const char *const names[] = {value_store_name(VALUES_INLINE), value_store_name(VALUES_TABLE)};
    unsigned index = 0;
    const molt_status status =
        parse_place(text, EDGE_VALUES_NAME, names, settings->values, &index, error);
    settings->values = index ? VALUES_TABLE : VALUES_INLINE;
    return status;
}

static molt_status parse_edge_types(char *text, struct settings *settings, molt_error *error)
{
    const char *const names[] = {edge_type_form_name(EDGE_TYPES_LISTS),
                                 edge_type_form_name(EDGE_TYPES_SINGLE)};
    unsigned index = 0;
    const molt_status status =
        parse_place(text, EDGE_TYPE_NAME, names, settings->edge_types, &index, error);
    settings->edge_types = index ? EDGE_TYPES_SINGLE : EDGE_TYPES_LISTS;
    return status;
}

static molt_status parse_setting(char *text, struct settings *settings, molt_error *error)
{
    unsigned type = LIST_TYPES;
    molt_status status = MOLT_OK;
    if (strchr(text, '=')) {
        const char *names[LIST_TYPES + 2] = {[LIST_TYPES] = EDGE_VALUES_NAME, EDGE_TYPE_NAME};
        memcpy(names, list_type_names, sizeof list_type_names);
        status =
            find_name("list type", next_word(&text, "="), names, COUNT_OF(names), &type, error);
        if (status >= 0 && type == LIST_TYPES)
            return parse_values(text, settings, error);
        if (status >= 0 && type > LIST_TYPES)
            return parse_edge_types(text, settings, error);
    }
    if (status >= 0)
        status = parse_layout(text, &settings->layouts[type], error);
    if (status < 0)
        return status;
    if (settings->given[type])
        return error_set(error, MOLT_ERROR_ARGUMENT, "%s is given twice",
                         type < LIST_TYPES ? list_type_names[type] : "a backend for every list");
    settings->given[type] = true;
    const char *unfit = type < LIST_TYPES ? misfit(&settings->layouts[type], type) : NULL;
    if (unfit)
        return error_set(error, MOLT_ERROR_ARGUMENT, "%s cannot serve %s", unfit,
                         list_type_names[type]);
    return MOLT_OK;
}

molt_status configuration_parse(const char *spec, struct configuration *configuration,
                                molt_error *error)
{
    char copy[2 * sizeof(struct spec_text)];
    size_t length = strlen(spec);
    if (length >= sizeof copy)
        return error_set(error, MOLT_ERROR_ARGUMENT, "the SPEC is too long");
    memcpy(copy, spec, length + 1);
    struct settings settings = {0};
    for (char *rest = copy; rest;) {
        molt_status status = parse_setting(next_word(&rest, ","), &settings, error);
        if (status < 0)
            return status;
    }
    *configuration = settings.values == VALUES_INLINE ? configuration_default_with_values()
                                                      : configuration_default();
    for (unsigned type = 0; type < LIST_TYPES; type++) {
        unsigned source = type;
        if (!settings.given[source] && (type == LIST_LOCAL_IN || type == LIST_LOCAL_OUT))
            source = LIST_LOCAL_EDGES;
        if (!settings.given[source])
            source = LIST_TYPES;
        if (settings.given[source] && !misfit(&settings.layouts[source], type))
            configuration->layouts[type] = settings.layouts[source];
    }
    configuration->values = settings.values;
    configuration->edge_types = settings.edge_types;
    for (unsigned type = LIST_LOCAL_EDGES; settings.values == VALUES_INLINE && type < LIST_TYPES;
         type++)
        if (without_values(&configuration->layouts[type]))
            return error_set(error, MOLT_ERROR_ARGUMENT,
                             "%s cannot carry the values of %s; it needs " EDGE_VALUES_NAME
                             "=table",
                             without_values(&configuration->layouts[type]), list_type_names[type]);
    return MOLT_OK;
}

struct layout_text layout_format(const struct layout *layout)
{
    struct layout_text result = {""};
    for (unsigned i = 0; i < layout->count; i++) {
        if (i)
            text_append(result.text, sizeof result.text, ":%u:", (unsigned)layout->tiers[i].from);
        text_append(result.text, sizeof result.text, "%s",
                    backends[layout->tiers[i].backend]->name);
    }
    return result;
}

struct spec_text configuration_format(const struct configuration *configuration, bool directed)
{
    struct spec_text result = {""};
    for (unsigned type = 0; type < LIST_TYPES; type++)
        if (list_type_is_used(type, directed))
            text_append(result.text, sizeof result.text, "%s%s=%s", *result.text ? "," : "",
                        list_type_names[type], layout_format(&configuration->layouts[type]).text);
    if (configuration->values)
        text_append(result.text, sizeof result.text, "," EDGE_VALUES_NAME "=%s",
                    value_store_name(configuration_values(configuration, directed)));
    if (configuration->edge_types)
        text_append(result.text, sizeof result.text, "," EDGE_TYPE_NAME "=%s",
                    edge_type_form_name(configuration->edge_types));
    return result;
}
