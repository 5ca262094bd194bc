#include "python/native/column.h"

#include "python/native/categories.h"
#include "python/native/names.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static const char CAPSULE_NAME[] = "molt.column";

enum {
    ITEMS_BETWEEN_SIGNALS = 1 << 16,
    AHEAD = 16,
    HUGE_PAGE_BYTES = 2 << 20,
    ID_BYTES = 21
};

/* A list, or an array of objects. Python code may change either while it is read. */
struct objects {
    PyObject *list;
    PyObject *const *array;
    size_t count;
};

/* A borrowed reference, or NULL with an exception set. */
static inline PyObject *object_at(const struct objects *objects, size_t index)
{
    if ((index + 1) % ITEMS_BETWEEN_SIGNALS == 0 && PyErr_CheckSignals() < 0)
        return NULL;
    if (objects->list)
        return PyList_GetItem(objects->list, (Py_ssize_t)index);
    if (index + AHEAD < objects->count) { /* a short text ends within these two lines */
        __builtin_prefetch(objects->array[index + AHEAD]);
        __builtin_prefetch((const char *)objects->array[index + AHEAD] + 80);
    }
    return objects->array[index] ? objects->array[index] : Py_None;
}

/* As realloc. Large blocks take huge pages, since they are written once and soon freed. */
static void *resize(void *block, size_t bytes)
{
    char *moved = realloc(block, bytes);
    if (moved && bytes >= 2 * (size_t)HUGE_PAGE_BYTES) {
        const size_t lead = (uintptr_t)moved % (size_t)sysconf(_SC_PAGESIZE);
        madvise(moved - lead, lead + bytes, MADV_HUGEPAGE);
    }
    return moved;
}

/* False if some object is not such an int, and then an exception may be set. */
static bool copy_integers(const struct objects *objects, int64_t *integers)
{
    int overflow = 0;
    for (size_t i = 0; i < objects->count && !overflow; i++) {
        PyObject *object = object_at(objects, i);
        if (object && PyLong_CheckExact(object))
            integers[i] = PyLong_AsLongLongAndOverflow(object, &overflow);
        else
            overflow = 1;
    }
    return !overflow;
}

/* Texts side by side, each with its NUL. */
struct characters {
    char *bytes;
    size_t size, capacity;
};

static bool append_name(struct characters *characters, const struct held_name *held)
{
    const size_t end = characters->size + (held->name.text ? held->length + 1 : ID_BYTES);
    if (end > characters->capacity) {
        char *grown = resize(characters->bytes, 2 * end);
        if (!grown)
            return PyErr_NoMemory();
        characters->bytes = grown;
        characters->capacity = 2 * end;
    }
    char *place = characters->bytes + characters->size;
    if (held->name.text)
        memcpy(place, held->name.text, held->length + 1);
    characters->size +=
        1 + (held->name.text ? held->length
                             : (size_t)snprintf(place, ID_BYTES, "%" PRIu64, held->name.id));
    return true;
}

/* While the characters may move, each of `values` is one more than its text's offset, or 0. */
static bool copy_texts(struct column *column, const struct objects *objects)
{
    struct characters characters = {0};
    size_t *offsets = column->values;
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < objects->count; i++) {
        PyObject *object = Py_XNewRef(object_at(objects, i));
        struct held_name held;
        offsets[i] = characters.size + 1;
        if (object && !PyUnicode_CheckExact(object) && is_missing(object)) {
            offsets[i] = 0;
        } else if ((is_whole = object && hold_name(&held, object))) {
            is_whole = append_name(&characters, &held);
            held_name_release(&held);
        }
        Py_XDECREF(object);
    }
    column->characters = characters.bytes;
    for (size_t i = 0; is_whole && i < objects->count; i++) {
        const char *text = offsets[i] ? characters.bytes + offsets[i] - 1 : NULL;
        memcpy(&offsets[i], &text, sizeof text);
    }
    return is_whole;
}

static bool open_view(struct column *column, PyObject *values, size_t item_bytes)
{
    if (PyObject_GetBuffer(values, &column->view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) < 0)
        return false;
    column->column.values = column->view.buf;
    column->count = (size_t)column->view.len / item_bytes;
    if ((size_t)column->view.itemsize == item_bytes &&
        (!column->count || (uintptr_t)column->view.buf % item_bytes == 0))
        return true;
    return raise_error("ArgumentTypeError", "the array does not have the type of its column");
}

static bool reserve_values(struct column *column, size_t count)
{
    return (column->values = resize(NULL, (count + 1) * sizeof(int64_t))) || PyErr_NoMemory();
}

static bool copy_labels(struct column *column, PyObject *labels)
{
    if (!PyList_Check(labels))
        return raise_error("ArgumentTypeError", "the labels of categories come in a list");
    const struct objects objects = {labels, NULL, (size_t)PyList_Size(labels)};
    if (!reserve_values(column, objects.count))
        return false;
    column->column.labels = column->values;
    column->column.label_count = objects.count;
    return copy_texts(column, &objects);
}

static bool copy_as_categories(struct column *column, const struct objects *objects)
{
    free(column->values);
    column->values = NULL;
    column->column.type = MOLT_COLUMN_CATEGORY;
    column->column.values = column->codes = resize(NULL, objects->count * sizeof *column->codes);
    PyObject *labels = column->codes ? categorize(objects->array, objects->count, column->codes)
                                     : PyErr_NoMemory();
    const bool is_copied = labels && copy_labels(column, labels);
    Py_XDECREF(labels);
    return is_copied;
}

/* As integers, categories or texts, whichever of them serves first. */
static bool copy_objects(struct column *column, PyObject *values)
{
    struct objects objects = {values, NULL, 0};
    if (PyList_Check(values))
        column->count = objects.count = (size_t)PyList_Size(values);
    else if (open_view(column, values, sizeof(PyObject *)) && strcmp(column->view.format, "O") == 0)
        objects = (struct objects){NULL, column->view.buf, column->count};
    else
        return raise_error("ArgumentTypeError", "texts come in a list, or an array of objects");
    if (!reserve_values(column, objects.count))
        return false;
    column->column.values = column->values;
    if (objects.count && copy_integers(&objects, column->values)) {
        column->column.type = MOLT_COLUMN_INT64;
        return true;
    }
    if (PyErr_Occurred())
        return false;
    return objects.array && objects_recur(objects.array, objects.count)
               ? copy_as_categories(column, &objects)
               : copy_texts(column, &objects);
}

static bool fill(struct column *column, PyObject *values, PyObject *labels)
{
    switch (column->column.type) {
    case MOLT_COLUMN_TEXT:
        return copy_objects(column, values);
    case MOLT_COLUMN_CATEGORY:
        return copy_labels(column, labels) && open_view(column, values, sizeof(int32_t));
    case MOLT_COLUMN_BOOL:
        return open_view(column, values, sizeof(bool));
    default:
        return open_view(column, values, sizeof(int64_t));
    }
}

static void destroy(PyObject *capsule)
{
    struct column *column = PyCapsule_GetPointer(capsule, CAPSULE_NAME);
    PyBuffer_Release(&column->view);
    free(column->values);
    free(column->codes);
    free(column->header);
    free(column->characters);
    free(column);
}

PyObject *column_create(PyObject *module, PyObject *arguments)
{
    (void)module;
    const char *header;
    unsigned char type;
    PyObject *values, *labels;
    if (!PyArg_ParseTuple(arguments, "zbOO", &header, &type, &values, &labels))
        return NULL;
    struct column *column = calloc(1, sizeof *column);
    PyObject *capsule = column ? PyCapsule_New(column, CAPSULE_NAME, destroy) : NULL;
    if (!capsule) {
        free(column);
        return PyErr_NoMemory();
    }
    column->column.type = type;
    if (header && !(column->column.role = column->header = strdup(header)))
        PyErr_NoMemory();
    else if (fill(column, values, labels))
        return capsule;
    Py_DECREF(capsule);
    return NULL;
}

const struct column *column_of(PyObject *capsule)
{
    return PyCapsule_GetPointer(capsule, CAPSULE_NAME);
}
