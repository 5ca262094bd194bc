#include "core/rewrite/henshin/built_in.h"

enum {
    CLASS = 1,
    ABSTRACT = CLASS | 2,
    ATTRIBUTE = 4,
    REFERENCE = 8,
    CONTAINS = REFERENCE | 16,
    MANY = 32,
    DERIVED = 64, /* by core/rewrite/model/derived.c */
    FALLS_BACK = 128
};

/* A class, and after it its features. */
struct row {
    const char *name;
    unsigned flags;
    const char *type; /* a class's supertype; NULL for EObject */

    /* A reference's opposite, or an attribute's default or what it falls back on. */
    const char *more;
};

static const struct row ecore[] = {
    {"EModelElement", ABSTRACT, NULL, NULL},
    {"eAnnotations", CONTAINS | MANY, "EAnnotation", "eModelElement"},

    {"EAnnotation", CLASS, "EModelElement", NULL},
    {"source", ATTRIBUTE, "EString", NULL},
    {"details", CONTAINS | MANY, "EStringToStringMapEntry", NULL},
    {"eModelElement", REFERENCE, "EModelElement", "eAnnotations"},
    {"contents", CONTAINS | MANY, NULL, NULL},
    {"references", REFERENCE | MANY, NULL, NULL},

    {"EStringToStringMapEntry", CLASS, NULL, NULL},
    {"key", ATTRIBUTE, "EString", NULL},
    {"value", ATTRIBUTE, "EString", NULL},

    {"ENamedElement", ABSTRACT, "EModelElement", NULL},
    {"name", ATTRIBUTE, "EString", NULL},

    {"EPackage", CLASS, "ENamedElement", NULL},
    {"nsURI", ATTRIBUTE, "EString", NULL},
    {"nsPrefix", ATTRIBUTE, "EString", NULL},
    {"eClassifiers", CONTAINS | MANY, "EClassifier", "ePackage"},
    {"eSubpackages", CONTAINS | MANY, "EPackage", "eSuperPackage"},
    {"eSuperPackage", REFERENCE, "EPackage", "eSubpackages"},

    {"EFactory", CLASS, "EModelElement", NULL},
    {"ePackage", REFERENCE, "EPackage", NULL},

    {"EClassifier", ABSTRACT, "ENamedElement", NULL},
    {"instanceClassName", ATTRIBUTE | FALLS_BACK, "EString", "instanceTypeName"},
    {"instanceTypeName", ATTRIBUTE | FALLS_BACK, "EString", "instanceClassName"},
    {"ePackage", REFERENCE, "EPackage", "eClassifiers"},
    {"eTypeParameters", CONTAINS | MANY, "ETypeParameter", NULL},

    {"EClass", CLASS, "EClassifier", NULL},
    {"abstract", ATTRIBUTE, "EBoolean", NULL},
    {"interface", ATTRIBUTE, "EBoolean", NULL},
    {"eSuperTypes", REFERENCE | MANY, "EClass", NULL},
    {"eOperations", CONTAINS | MANY, "EOperation", "eContainingClass"},
    {"eStructuralFeatures", CONTAINS | MANY, "EStructuralFeature", "eContainingClass"},
    {"eGenericSuperTypes", CONTAINS | MANY, "EGenericType", NULL},
    {"eAttributes", REFERENCE | MANY | DERIVED, "EAttribute", NULL},
    {"eReferences", REFERENCE | MANY | DERIVED, "EReference", NULL},
    {"eAllAttributes", REFERENCE | MANY | DERIVED, "EAttribute", NULL},
    {"eAllReferences", REFERENCE | MANY | DERIVED, "EReference", NULL},
    {"eAllContainments", REFERENCE | MANY | DERIVED, "EReference", NULL},
    {"eAllStructuralFeatures", REFERENCE | MANY | DERIVED, "EStructuralFeature", NULL},
    {"eAllOperations", REFERENCE | MANY | DERIVED, "EOperation", NULL},
    {"eAllSuperTypes", REFERENCE | MANY | DERIVED, "EClass", NULL},
    {"eIDAttribute", REFERENCE | DERIVED, "EAttribute", NULL},

    {"EDataType", CLASS, "EClassifier", NULL},
    {"serializable", ATTRIBUTE, "EBoolean", "true"},

    {"EEnum", CLASS, "EDataType", NULL},
    {"eLiterals", CONTAINS | MANY, "EEnumLiteral", "eEnum"},

    {"EEnumLiteral", CLASS, "ENamedElement", NULL},
    {"value", ATTRIBUTE, "EInt", NULL},
    {"literal", ATTRIBUTE | FALLS_BACK, "EString", "name"},
    {"eEnum", REFERENCE, "EEnum", "eLiterals"},

    {"ETypedElement", ABSTRACT, "ENamedElement", NULL},
    {"ordered", ATTRIBUTE, "EBoolean", "true"},
    {"unique", ATTRIBUTE, "EBoolean", "true"},
    {"lowerBound", ATTRIBUTE, "EInt", NULL},
    {"upperBound", ATTRIBUTE, "EInt", "1"},
    {"many", ATTRIBUTE | DERIVED, "EBoolean", NULL},
    {"required", ATTRIBUTE | DERIVED, "EBoolean", NULL},
    {"eType", REFERENCE, "EClassifier", NULL},
    {"eGenericType", CONTAINS, "EGenericType", NULL},

    {"EOperation", CLASS, "ETypedElement", NULL},
    {"eContainingClass", REFERENCE, "EClass", "eOperations"},
    {"eTypeParameters", CONTAINS | MANY, "ETypeParameter", NULL},
    {"eParameters", CONTAINS | MANY, "EParameter", "eOperation"},
    {"eExceptions", REFERENCE | MANY, "EClassifier", NULL},
    {"eGenericExceptions", CONTAINS | MANY, "EGenericType", NULL},

    {"EParameter", CLASS, "ETypedElement", NULL},
    {"eOperation", REFERENCE, "EOperation", "eParameters"},

    {"EStructuralFeature", ABSTRACT, "ETypedElement", NULL},
    {"changeable", ATTRIBUTE, "EBoolean", "true"},
    {"volatile", ATTRIBUTE, "EBoolean", NULL},
    {"transient", ATTRIBUTE, "EBoolean", NULL},
    {"defaultValueLiteral", ATTRIBUTE, "EString", NULL},
    {"unsettable", ATTRIBUTE, "EBoolean", NULL},
    {"derived", ATTRIBUTE, "EBoolean", NULL},
    {"eContainingClass", REFERENCE, "EClass", "eStructuralFeatures"},

    {"EAttribute", CLASS, "EStructuralFeature", NULL},
    {"iD", ATTRIBUTE, "EBoolean", NULL},
    {"eAttributeType", REFERENCE | DERIVED, "EDataType", NULL},

    {"EReference", CLASS, "EStructuralFeature", NULL},
    {"containment", ATTRIBUTE, "EBoolean", NULL},
    {"container", ATTRIBUTE | DERIVED, "EBoolean", NULL},
    {"resolveProxies", ATTRIBUTE, "EBoolean", "true"},
    {"eOpposite", REFERENCE, "EReference", NULL},
    {"eReferenceType", REFERENCE | DERIVED, "EClass", NULL},
    {"eKeys", REFERENCE | MANY, "EAttribute", NULL},

    {"EGenericType", CLASS, NULL, NULL},
    {"eUpperBound", CONTAINS, "EGenericType", NULL},
    {"eTypeArguments", CONTAINS | MANY, "EGenericType", NULL},
    {"eLowerBound", CONTAINS, "EGenericType", NULL},
    {"eTypeParameter", REFERENCE, "ETypeParameter", NULL},
    {"eClassifier", REFERENCE, "EClassifier", NULL},

    {"ETypeParameter", CLASS, "ENamedElement", NULL},
    {"eBounds", CONTAINS | MANY, "EGenericType", NULL},
};

static const struct row trace[] = {
    {"Trace", CLASS, NULL, NULL},
    {"name", ATTRIBUTE, "EString", NULL},
    {"subTraces", CONTAINS | MANY, "Trace", NULL},
    {"source", REFERENCE | MANY, NULL, NULL},
    {"target", REFERENCE | MANY, NULL, NULL},
};

static const char *truth(const struct row *row, unsigned flags)
{
    return (row->flags & flags) == flags ? "true" : NULL;
}

static struct element *add_class(struct builder *builder, struct element *package,
                                 const struct row *row)
{
    const char *const attributes[][2] = {
        {"name", row->name},
        {"abstract", truth(row, ABSTRACT)},
        {"eSuperTypes", row->type ? builder_join(builder, "#//", row->type) : NULL}};
    return tree_add(builder, package->tree, package, "eClassifiers", "EClass", attributes,
                    COUNT_OF(attributes));
}

static void add_feature(struct builder *builder, struct element *class, const struct row *row)
{
    const bool refers = row->flags & REFERENCE;
    const char *type = builder_join(builder, refers && row->type ? "#//" : ECORE_URI "#//",
                                    row->type ? row->type : "EObject");
    const char *more = refers && row->more
                           ? builder_join(builder, builder_join(builder, type, "/"), row->more)
                           : row->more;
    const char *const attributes[][2] = {{"name", row->name},
                                         {"eType", type},
                                         {"upperBound", row->flags & MANY ? "-1" : NULL},
                                         {"containment", truth(row, CONTAINS)},
                                         {"derived", truth(row, DERIVED)},
                                         {refers                    ? "eOpposite"
                                          : row->flags & FALLS_BACK ? FALLS_BACK_ON
                                                                    : "defaultValueLiteral",
                                          more}};
    tree_add(builder, class->tree, class, "eStructuralFeatures",
             refers ? "EReference" : "EAttribute", attributes, COUNT_OF(attributes));
}

struct tree *built_in_metamodel(struct builder *builder, const char *uri)
{
    const bool is_ecore = strcmp(uri, ECORE_URI) == 0;
    if (!is_ecore && strcmp(uri, TRACE_URI) != 0)
        return NULL;
    struct tree *tree = builder_allocate(builder, sizeof *tree);
    tree->path = is_ecore ? ECORE_URI : TRACE_URI;
    tree->is_built_in = true;
    const char *name = is_ecore ? "ecore" : "trace";
    const char *const attributes[][2] = {{"name", name}, {"nsURI", tree->path}, {"nsPrefix", name}};
    struct element *package =
        tree_add(builder, tree, NULL, "EPackage", "EPackage", attributes, COUNT_OF(attributes));
    const struct row *row = is_ecore ? ecore : trace;
    const struct row *end = row + (is_ecore ? COUNT_OF(ecore) : COUNT_OF(trace));
    while (row < end) {
        struct element *class = add_class(builder, package, row++);
        while (row < end && !(row->flags & CLASS))
            add_feature(builder, class, row++);
    }
    return tree;
}
