/*
 * Files may refer to each other in a circle, so each stage is done for all of them before the next.
 * An element's `meaning` is the index of its type, enumeration, attribute or reference.
 */
#include "core/rewrite/henshin/ecore.h"
#include "core/rewrite/henshin/ecore_files.h"

typedef void stage(struct rulebook *book, struct element *classifier);

/* Without its package, or the 'E' of Ecore's. */
static struct slice bare_name(struct slice name)
{
    for (const char *at = name.start; at < name.end; at++)
        name.start = *at == '.' || *at == '/' ? at + 1 : name.start;
    name.start += slice_length(name) > 1 && *name.start == 'E' && name.start[1] < 'a';
    return name;
}

molt_value_kind ecore_kind(struct slice name, bool *may_be_null)
{
    name = bare_name(name);
    *may_be_null = slice_starts(name, "Big") || slice_is(name, "Integer");
    if (slice_length(name) > 6 && slice_is((struct slice){name.end - 6, name.end}, "Object")) {
        name.end -= 6;
        *may_be_null = true;
    }
    if (slice_among(name, "int integer long short byte biginteger"))
        return MOLT_INTEGER;
    if (slice_among(name, "double float bigdecimal decimal"))
        return MOLT_REAL;
    return slice_is(name, "boolean") ? MOLT_BOOLEAN : MOLT_STRING;
}

/* XML Schema's "Integer" has no bounds, unlike Java's. */
static void set_range(struct attribute *attribute, struct slice type_name)
{
    const struct slice name = bare_name(type_name);
    attribute->unbounded = slice_is(name, "BigInteger") || slice_is(type_name, "//Integer");
    if (!attribute->unbounded && slice_among(name, "int intobject integer integerobject")) {
        attribute->bits = 32;
        attribute->data_type = "EInt";
    } else if (slice_among(name, "short shortobject")) {
        attribute->bits = 16;
        attribute->data_type = "EShort";
    } else if (slice_among(name, "byte byteobject")) {
        attribute->bits = 8;
        attribute->data_type = "EByte";
    }
}

static void declare_enumeration(struct rulebook *book, struct element *classifier)
{
    classifier->meaning = (unsigned)book->schema.enumerations.count;
    struct enumeration *made = APPEND(&book->builder, book->schema.enumerations);
    made->name = element_name(classifier);
    FOR_EACH_CHILD (literal, classifier, "eLiterals") {
        const char *text = element_text(literal, "literal"), *name = element_name(literal);
        *APPEND(&book->builder, made->literals) = (struct literal){text ? text : name, name};
    }
}

static void declare_package(struct rulebook *book, struct element *package)
{
    struct builder *builder = &book->builder;
    const char *uri = element_text(package, "nsURI"), *prefix = element_text(package, "nsPrefix");
    const unsigned index = package->meaning = (unsigned)book->schema.packages.count;
    const char *path = book->metamodels.items[book->metamodels.count - 1].path;
    *APPEND(builder, book->schema.packages) = (struct package){
        uri ? uri : element_name(package), prefix && *prefix ? prefix : element_name(package),
        package->tree->is_built_in ? NULL : path};
    for (struct element *child = package->children; child; child = child->next) {
        element_point_at(child, builder);
        if (element_is(child, "EClass")) {
            child->meaning = schema_add_type(&book->schema, builder, element_name(child), index);
            book->schema.types.items[child->meaning].abstract =
                element_flag(child, "abstract", false) || element_flag(child, "interface", false);
        } else if (element_is(child, "EEnum")) {
            declare_enumeration(book, child);
        } else if (strcmp(child->tag, "eSubpackages") == 0) {
            declare_package(book, child);
        }
    }
}

static struct tree *locate_and_declare(struct rulebook *book, const char *beside,
                                       const char *location)
{
    const size_t known = book->metamodels.count;
    struct tree *tree = ecore_locate(book, beside, location, true);
    if (book->metamodels.count == known)
        return tree;
    element_point_at(tree->root, &book->builder);
    if (!slice_among(slice_of(tree->root->tag), "EPackage XMI"))
        builder_fail(&book->builder, "this is <%s>, and not an Ecore package", tree->root->tag);
    const unsigned first = (unsigned)book->schema.types.count;
    if (strcmp(tree->root->tag, "EPackage") == 0)
        declare_package(book, tree->root);
    FOR_EACH_CHILD (package, tree->root, "EPackage")
        declare_package(book, package);
    if (tree->is_built_in && strcmp(tree->path, ECORE_URI) == 0) {
        book->schema.ecore_types.first = first;
        book->schema.ecore_types.end = (unsigned)book->schema.types.count;
    }
    return tree;
}

static bool is_in_ecore(struct slice location)
{
    return slice_is(location, ECORE_URI) ||
           slice_is(
               (struct slice){location.end - size_min(slice_length(location), 12), location.end},
               "/Ecore.ecore");
}

/* NULL for what is built into Ecore or XML, of which `fragment` then has the name. */
static struct element *resolve(struct rulebook *book, const struct element *from,
                               struct references *references, struct slice *fragment)
{
    struct slice location;
    *fragment = slice_of("");
    if (!references_next(references, &location, fragment) ||
        slice_starts(location, "http://www.eclipse.org/emf/200") || is_in_ecore(location))
        return NULL;
    const char *place = builder_text(&book->builder, location);
    const struct tree *tree =
        *place ? locate_and_declare(book, from->tree->path, place) : from->tree;
    struct element *target = tree ? tree_find(tree, *fragment) : NULL;
    element_point_at(from, &book->builder);
    if (!tree)
        ecore_fail_missing(&book->builder, location);
    if (!target)
        builder_fail(&book->builder, "'%s' refers to %s#%s, which cannot be found",
                     element_name(from), place, slice_excerpt(*fragment).text);
    return target;
}

static void add_supertype(struct rulebook *book, struct element *class,
                          struct references *references)
{
    struct slice name;
    const struct element *supertype = resolve(book, class, references, &name);
    if (supertype && !element_is(supertype, "EClass"))
        builder_fail(&book->builder, "a supertype of '%s' is not a class", element_name(class));
    if (supertype)
        schema_add_supertype(&book->schema, &book->builder, class->meaning, supertype->meaning);
}

/* Those of a user's metamodel need Java code, and are carried as a model has them. */
static bool is_derived(const struct element *feature)
{
    return feature->tree->is_built_in && element_flag(feature, "derived", false);
}

static void add_attribute(struct rulebook *book, struct element *feature,
                          const struct element *type, struct slice type_name, bool many)
{
    struct schema *schema = &book->schema;
    struct attribute attribute = {element_name(feature),
                                  feature->parent->meaning,
                                  MOLT_STRING,
                                  NOT_FOUND,
                                  many,
                                  .identifies = element_flag(feature, "iD", false),
                                  .unsettable = !many && element_flag(feature, "unsettable", false),
                                  .derived = is_derived(feature)};
    const char *java = type ? element_text(type, "instanceClassName") : NULL;
    java = java || !type ? java : element_text(type, "instanceTypeName");
    type_name = java ? slice_of(java) : type_name;
    bool may_be_null = false;
    if (type && element_is(type, "EEnum"))
        attribute.enumeration = type->meaning;
    else if (java || !type)
        attribute.kind = ecore_kind(type_name, &may_be_null);
    if (attribute.kind == MOLT_INTEGER)
        set_range(&attribute, type_name);
    attribute.initial = may_be_null && !many ? VALUE_NULL : attribute_zero(schema, &attribute);
    const char *initial = element_text(feature, "defaultValueLiteral");
    if (initial && !many && (*initial || attribute.kind == MOLT_STRING))
        attribute_set_initial(schema, &book->builder, &attribute, molt_string(initial));
    feature->meaning = (unsigned)schema->attributes.count;
    *APPEND(&book->builder, schema->attributes) = attribute;
}

static struct references type_reference(const struct element *feature)
{
    const struct element *generic = element_child(feature, "eGenericType");
    return generic ? element_references(generic, "eClassifier")
                   : element_references(feature, "eType");
}

static void add_feature(struct rulebook *book, struct element *feature)
{
    struct references references = type_reference(feature);
    struct slice name;
    const struct element *type = resolve(book, feature, &references, &name);
    const char *bound = element_text(feature, "upperBound");
    const bool many = bound && !slice_among(slice_trim(slice_of(bound)), "0 1");
    element_point_at(feature, &book->builder);
    if (!element_is(feature, "EReference")) {
        add_attribute(book, feature, type, name, many);
        return;
    }
    if (type && !element_is(type, "EClass"))
        builder_fail(&book->builder, "the reference '%s' does not lead to a class",
                     element_name(feature));
    feature->meaning = (unsigned)book->schema.references.count;
    *APPEND(&book->builder, book->schema.references) =
        (struct reference){element_name(feature),
                           feature->parent->meaning,
                           type ? type->meaning : TYPE_ANY,
                           many,
                           element_flag(feature, "containment", false),
                           .opposite = NOT_FOUND,
                           .derived = is_derived(feature)};
}

static void define_class(struct rulebook *book, struct element *class)
{
    for (struct references all = element_references(class, "eSuperTypes");
         slice_length(slice_trim(all.words)) || all.child;)
        add_supertype(book, class, &all);
    FOR_EACH_CHILD (generic, class, "eGenericSuperTypes") {
        struct references one = element_references(generic, "eClassifier");
        add_supertype(book, class, &one);
    }
    FOR_EACH_CHILD (feature, class, "eStructuralFeatures")
        add_feature(book, feature);
}

static void pair_opposites(struct rulebook *book, struct element *class)
{
    FOR_EACH_CHILD (feature, class, "eStructuralFeatures") {
        struct references one = element_references(feature, "eOpposite");
        struct slice name;
        const struct element *other = resolve(book, feature, &one, &name);
        if (!other || !element_is(feature, "EReference"))
            continue;
        struct reference *references = book->schema.references.items;
        if (!element_is(other, "EReference") || other->meaning == NOT_FOUND ||
            other->meaning < book->schema.linked ||
            (references[other->meaning].opposite != NOT_FOUND &&
             references[other->meaning].opposite != feature->meaning))
            builder_fail(&book->builder, "the opposite of '%s' does not lead back",
                         element_name(feature));
        references[feature->meaning].opposite = other->meaning;
        references[other->meaning].opposite = feature->meaning;
    }
}

static void list_keys(struct rulebook *book, struct element *class)
{
    FOR_EACH_CHILD (feature, class, "eStructuralFeatures") {
        struct references all = element_references(feature, "eKeys");
        for (struct slice location, fragment;
             element_is(feature, "EReference") && references_next(&all, &location, &fragment);) {
            const struct element *key = ecore_find(book, feature, location, fragment);
            if (key)
                *APPEND(&book->builder, book->schema.references.items[feature->meaning].keys) =
                    element_name(key);
        }
    }
}

/* The next of the references, if that is a class of Ecore below EObject; or else TYPE_ANY. */
static unsigned ecore_class(struct rulebook *book, struct references *references)
{
    struct slice location, fragment;
    if (!references_next(references, &location, &fragment) || !is_in_ecore(location) ||
        slice_is(fragment, "//EObject"))
        return TYPE_ANY;
    ecore_import(book, "", ECORE_URI, true);
    const struct element *class = tree_find(ecore_locate(book, "", ECORE_URI, false), fragment);
    return class && element_is(class, "EClass") ? class->meaning : TYPE_ANY;
}

static void inherit_from_ecore(struct rulebook *book, const struct element *class,
                               struct references all)
{
    while (slice_length(slice_trim(all.words)) || all.child) {
        const unsigned supertype = ecore_class(book, &all);
        element_point_at(class, &book->builder);
        schema_add_supertype(&book->schema, &book->builder, class->meaning, supertype);
    }
}

static void build_on_ecore(struct rulebook *book, struct element *class)
{
    inherit_from_ecore(book, class, element_references(class, "eSuperTypes"));
    FOR_EACH_CHILD (generic, class, "eGenericSuperTypes")
        inherit_from_ecore(book, class, element_references(generic, "eClassifier"));
    FOR_EACH_CHILD (feature, class, "eStructuralFeatures") {
        struct references one = type_reference(feature);
        const unsigned target =
            element_is(feature, "EReference") ? ecore_class(book, &one) : TYPE_ANY;
        if (target != TYPE_ANY)
            book->schema.references.items[feature->meaning].target = target;
    }
}

static void for_each_class(struct rulebook *book, struct element *package, stage *work)
{
    for (struct element *child = package->children; child; child = child->next)
        if (element_is(child, "EClass"))
            work(book, child);
        else if (slice_among(slice_of(child->tag), "eSubpackages EPackage"))
            for_each_class(book, child, work);
}

static void for_each_new_class(struct rulebook *book, size_t first, stage *work)
{
    for (size_t i = first; i < book->metamodels.count; i++)
        for_each_class(book, book->metamodels.items[i].tree->root, work);
}

void ecore_fail_missing(struct builder *builder, struct slice location)
{
    builder_fail(builder,
                 "cannot find the metamodel '%s'; put its .ecore file beside this one, or name it "
                 "with --metamodel",
                 builder_text(builder, location));
}

bool ecore_import(struct rulebook *book, const char *beside, const char *location, bool required)
{
    const struct place place = book->builder.place;
    const size_t first = book->metamodels.count;
    const bool found = locate_and_declare(book, beside, location);
    for_each_new_class(book, first, define_class);
    for_each_new_class(book, first, pair_opposites);
    for_each_new_class(book, first, list_keys);
    if (book->metamodels.count > first)
        schema_link(&book->schema, &book->builder);
    if (book->imports_have_ended)
        for_each_new_class(book, first, build_on_ecore);
    book->builder.place = place;
    if (!found && required)
        ecore_fail_missing(&book->builder, slice_of(location));
    return found;
}

void ecore_end_imports(struct rulebook *book)
{
    rulebook_note_stated_types(book);
    book->imports_have_ended = true;
    for_each_new_class(book, 0, build_on_ecore);
    book->implied.end = schema_size(&book->schema);
}
