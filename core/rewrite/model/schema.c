#include "core/rewrite/model/schema.h"

#include "support/c_locale.h"
#include "support/error.h"
#include "support/json.h"

#include <inttypes.h>
#include <math.h>

void schema_init(struct schema *schema, struct builder *builder, molt_semantics semantics)
{
    *schema = (struct schema){.semantics = semantics};
    schema_add_type(schema, builder, "EObject", NOT_FOUND);
    schema->types.items[TYPE_ANY].abstract = true;
    *APPEND(builder, schema->attributes) =
        (struct attribute){"", TYPE_ANY, MOLT_STRING, NOT_FOUND, .initial = VALUE_NULL};
}

static void check_count(struct builder *builder, size_t count, const char *what)
{
    if (count > SCHEMA_MOST_TYPES)
        builder_fail(builder, "there are more %s than the limit of %d", what, SCHEMA_MOST_TYPES);
}

unsigned schema_add_type(struct schema *schema, struct builder *builder, const char *name,
                         unsigned package)
{
    unsigned index = (unsigned)schema->types.count;
    check_count(builder, index, "node types");
    struct node_type *type = APPEND(builder, schema->types);
    *type = (struct node_type){name, .package = package};
    *APPEND(builder, type->ancestors) = index;
    if (index != TYPE_ANY)
        *APPEND(builder, type->ancestors) = TYPE_ANY;
    return index;
}

bool schema_is_a(const struct schema *schema, unsigned type, unsigned ancestor)
{
    FOR_EACH (each, schema->types.items[type].ancestors)
        if (*each == ancestor)
            return true;
    return false;
}

void schema_add_supertype(struct schema *schema, struct builder *builder, unsigned type,
                          unsigned supertype)
{
    struct node_type *types = schema->types.items;
    if (schema_is_a(schema, supertype, type))
        builder_fail(builder, "%s would be its own supertype", types[type].name);
    for (unsigned heir = 0; heir < schema->types.count; heir++) {
        if (!schema_is_a(schema, heir, type))
            continue;
        FOR_EACH (ancestor, types[supertype].ancestors)
            if (!schema_is_a(schema, heir, *ancestor))
                *APPEND(builder, types[heir].ancestors) = *ancestor;
    }
}

bool schema_overlaps(const struct schema *schema, unsigned a, unsigned b)
{
    bool overlaps = schema_is_a(schema, a, b) || schema_is_a(schema, b, a);
    for (unsigned type = 0; !overlaps && type < schema->types.count; type++)
        overlaps = schema_is_a(schema, type, a) && schema_is_a(schema, type, b);
    return overlaps;
}

void schema_link(struct schema *schema, struct builder *builder)
{
    check_count(builder, schema->references.count, "edge types");
    check_count(builder, schema->attributes.count, "attributes");
    for (; schema->linked < schema->references.count; schema->linked++) {
        struct reference *reference = &schema->references.items[schema->linked];
        if (schema->semantics == MOLT_GIRAPH)
            reference->opposite = NOT_FOUND;
        if (reference->opposite == schema->linked)
            builder_fail(builder, "the reference '%s' is its own opposite, which molt cannot hold",
                         reference->name);
        if (reference->opposite < schema->linked) {
            reference->edge = schema->references.items[reference->opposite].edge;
            reference->direction = MOLT_IN;
        } else {
            reference->edge = (unsigned)schema->edges.count;
            *APPEND(builder, schema->edges) =
                (struct edge_type){reference->name, .ends = {reference->owner, reference->target}};
        }
        struct edge_type *edge = &schema->edges.items[reference->edge];
        edge->many[reference->direction] = reference->many;
        edge->derived = reference->derived;
        bool enforced = schema->semantics == MOLT_INTERPRETER;
        edge->single[reference->direction] = enforced && !reference->many;
        edge->contained[opposite_direction(reference->direction)] =
            enforced && reference->containment;
    }
}

unsigned schema_find_attribute(const struct schema *schema, unsigned type, const char *name)
{
    for (unsigned i = ATTRIBUTE_LABEL + 1; i < schema->attributes.count; i++)
        if (strcmp(schema->attributes.items[i].name, name) == 0 &&
            schema_is_a(schema, type, schema->attributes.items[i].owner))
            return i;
    return NOT_FOUND;
}

unsigned schema_find_reference(const struct schema *schema, unsigned type, const char *name)
{
    for (unsigned i = 0; i < schema->references.count; i++)
        if (strcmp(schema->references.items[i].name, name) == 0 &&
            schema_is_a(schema, type, schema->references.items[i].owner))
            return i;
    return NOT_FOUND;
}

molt_value attribute_zero(const struct schema *schema, const struct attribute *attribute)
{
    if (attribute->list)
        return molt_string("[]");
    if (attribute->enumeration != NOT_FOUND &&
        schema->enumerations.items[attribute->enumeration].literals.count)
        return molt_string(schema->enumerations.items[attribute->enumeration].literals.items->text);
    return attribute->kind == MOLT_STRING ? VALUE_NULL
                                          : (molt_value){attribute->kind, {.integer = 0}};
}

const char *value_kind_name(molt_value_kind kind)
{
    static const char *const names[] = {"any", "null", "bool", "int", "float", "string"};
    return names[kind];
}

bool value_convert(molt_value *value, molt_value_kind kind, struct short_text *digits)
{
    if (value->kind <= MOLT_NULL || value->kind == kind || kind == MOLT_UNSET)
        return true;
    if (kind == MOLT_STRING) {
        *value = molt_string(value_text(*value, digits));
        return true;
    }
    bool spelled = value->kind == MOLT_STRING;
    molt_value number = *value;
    if (kind == MOLT_BOOLEAN) {
        if (!spelled || !slice_among(slice_of(value->as.string), "true false"))
            return false;
        *value = value_boolean(slice_is(slice_of(value->as.string), "true"));
        return true;
    }
    if (value->kind == MOLT_BOOLEAN || (spelled && !value_parse_number(value->as.string, &number)))
        return false;
    double real = value_to_real(number);
    if (kind == MOLT_REAL)
        *value = molt_real(real);
    else if (number.kind == MOLT_INTEGER)
        *value = number;
    else if (fabs(real) < 0x1p63 && (!spelled || real == trunc(real)))
        *value = molt_integer((int64_t)real);
    else
        return false;
    return true;
}

static bool is_list(molt_value value)
{
    cJSON *list = value.kind == MOLT_STRING && *value.as.string == '['
                      ? c_json_parse(value.as.string, strlen(value.as.string) + 1, NULL, true)
                      : NULL;
    bool fits = list && value.as.string[strlen(value.as.string) - 1] == ']';
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next)
        fits &= cJSON_IsString(item) != 0;
    cJSON_Delete(list);
    return fits;
}

static bool is_big_integer(molt_value value)
{
    molt_value number;
    if (value.kind != MOLT_STRING || !value_parse_number(value.as.string, &number))
        return false;
    const char *digits = value.as.string + (*value.as.string == '-' || *value.as.string == '+');
    return number.kind != MOLT_INTEGER && !digits[strspn(digits, "0123456789")];
}

molt_status attribute_convert(const struct schema *schema, const struct attribute *attribute,
                              molt_value *value, struct short_text *digits, molt_error *error)
{
    if (value->kind == attribute->kind && value->kind != MOLT_STRING && !attribute->list)
        return MOLT_OK;
    if (value->kind == MOLT_UNSET && attribute->unsettable)
        return MOLT_OK;
    if (attribute->unbounded && !attribute->list && is_big_integer(*value))
        return MOLT_OK;
    if (value->kind <= MOLT_NULL) /* only where that is how it starts may a number be null */
        *value = attribute->kind == MOLT_STRING && attribute->enumeration == NOT_FOUND &&
                         !attribute->list
                     ? VALUE_NULL
                     : attribute->initial;
    const char *type =
        attribute->list ? "list (a JSON array of strings)" : value_kind_name(attribute->kind);
    bool fits = attribute->list ? is_list(*value) : value_convert(value, attribute->kind, digits);
    if (!attribute->list && value->kind == MOLT_STRING && attribute->enumeration != NOT_FOUND) {
        const struct enumeration *enumeration = &schema->enumerations.items[attribute->enumeration];
        unsigned index = FIND_NAMED(enumeration->literals, value->as.string);
        for (unsigned i = 0; index == NOT_FOUND && i < enumeration->literals.count; i++)
            index = strcmp(enumeration->literals.items[i].name, value->as.string) ? index : i;
        if ((fits = index != NOT_FOUND))
            *value = molt_string(enumeration->literals.items[index].text);
        type = enumeration->name;
    }
    if (fits)
        return MOLT_OK;
    return error_set(error, MOLT_ERROR_INPUT, "%s.%s is of type %s, and cannot hold '%s'",
                     schema->types.items[attribute->owner].name, attribute->name, type,
                     slice_excerpt(slice_of(value_text(*value, digits))).text);
}

molt_status attribute_check_range(const struct schema *schema, const struct attribute *attribute,
                                  molt_value value, molt_error *error)
{
    if (attribute->unbounded && !attribute->list && value.kind == MOLT_STRING)
        return error_set(error, MOLT_ERROR_INPUT,
                         "a rule cannot set %s.%s to an integer beyond 64 bits",
                         schema->types.items[attribute->owner].name, attribute->name);
    const int64_t bound = attribute->bits ? INT64_C(1) << (attribute->bits - 1) : 0;
    if (!bound || value.kind != MOLT_INTEGER ||
        (value.as.integer >= -bound && value.as.integer < bound))
        return MOLT_OK;
    return error_set(error, MOLT_ERROR_INPUT, "%" PRId64 " does not fit an %s, which %s.%s is",
                     value.as.integer, attribute->data_type,
                     schema->types.items[attribute->owner].name, attribute->name);
}

void attribute_set_initial(const struct schema *schema, struct builder *builder,
                           struct attribute *attribute, molt_value value)
{
    molt_error cause;
    if (attribute_convert(schema, attribute, &value,
                          builder_allocate(builder, sizeof(struct short_text)), &cause) < 0)
        builder_fail(builder, "%s", cause.message);
    attribute->initial = value;
}
