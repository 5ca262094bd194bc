#include "core/rewrite/files/xmi/ecore_names.h"

#include "core/rewrite/henshin/ecore.h"

unsigned ecore_type(const struct schema *schema, const char *name)
{
    FOR_EACH (type, schema->types)
        if (type->package != NOT_FOUND && strcmp(type->name, name) == 0 &&
            strcmp(schema->packages.items[type->package].uri, ECORE_URI) == 0)
            return INDEX_IN(schema->types, type);
    return NOT_FOUND;
}

struct ecore_types ecore_types_of(const struct schema *schema)
{
    return (struct ecore_types){ecore_type(schema, "EModelElement"),
                                ecore_type(schema, "ENamedElement"),
                                ecore_type(schema, "EAnnotation")};
}

const char *ecore_naming_attribute(const struct schema *schema, struct ecore_types types,
                                   unsigned parent, unsigned child)
{
    if (types.element == NOT_FOUND || !schema_is_a(schema, parent, types.element))
        return NULL;
    if (schema_is_a(schema, child, types.named))
        return "name";
    return schema_is_a(schema, child, types.annotation) ? "source" : NULL;
}

const char *ecore_java_class(const char *data_type)
{
    static const char *const classes[][2] = {{"EBigDecimal", "java.math.BigDecimal"},
                                             {"EBigInteger", "java.math.BigInteger"},
                                             {"EBoolean", "boolean"},
                                             {"EBooleanObject", "java.lang.Boolean"},
                                             {"EByte", "byte"},
                                             {"EByteArray", "byte[]"},
                                             {"EByteObject", "java.lang.Byte"},
                                             {"EChar", "char"},
                                             {"ECharacterObject", "java.lang.Character"},
                                             {"EDate", "java.util.Date"},
                                             {"EDouble", "double"},
                                             {"EDoubleObject", "java.lang.Double"},
                                             {"EFloat", "float"},
                                             {"EFloatObject", "java.lang.Float"},
                                             {"EInt", "int"},
                                             {"EIntegerObject", "java.lang.Integer"},
                                             {"EJavaClass", "java.lang.Class"},
                                             {"EJavaObject", "java.lang.Object"},
                                             {"ELong", "long"},
                                             {"ELongObject", "java.lang.Long"},
                                             {"EMap", "java.util.Map"},
                                             {"EShort", "short"},
                                             {"EShortObject", "java.lang.Short"},
                                             {"EString", "java.lang.String"}};
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (strcmp(classes[i][0], data_type) == 0)
            return classes[i][1];
    return NULL;
}
