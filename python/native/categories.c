#include "python/native/categories.h"

#include <stdlib.h>

enum {
    SAMPLES = 64,
    LEAST_REFERENCES = 4,
    FIRST_BITS = 10,
    AHEAD = 16
};

bool objects_recur(PyObject *const *objects, size_t count)
{
    if (count < SAMPLES || count > INT32_MAX)
        return false;
    size_t shared = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        const PyObject *object = objects[i * (count / SAMPLES)];
        shared += object && object->ob_refcnt >= LEAST_REFERENCES;
    }
    return shared > SAMPLES / 2;
}

/* Open addressing, and at most half full. */
struct table {
    struct slot {
        PyObject *object;
        int32_t code;
    } * slots;
    unsigned bits;
};

static size_t home_of(struct table table, const PyObject *object)
{
    const uint64_t mixed = (uintptr_t)object * UINT64_C(0x9e3779b97f4a7c15);
    return (mixed ^ mixed >> 32) * UINT64_C(0x9e3779b97f4a7c15) >> (64 - table.bits);
}

static struct slot *slot_for(struct table table, const PyObject *object)
{
    size_t place = home_of(table, object);
    while (table.slots[place].object && table.slots[place].object != object)
        place = (place + 1) & (((size_t)1 << table.bits) - 1);
    return &table.slots[place];
}

static bool grow(struct table *table)
{
    const unsigned bits = table->slots ? table->bits + 1 : FIRST_BITS;
    const struct table grown = {calloc((size_t)1 << bits, sizeof(struct slot)), bits};
    if (!grown.slots)
        return PyErr_NoMemory();
    for (size_t place = 0; table->slots && place < (size_t)1 << table->bits; place++)
        if (table->slots[place].object)
            *slot_for(grown, table->slots[place].object) = table->slots[place];
    free(table->slots);
    *table = grown;
    return true;
}

PyObject *categorize(PyObject *const *objects, size_t count, int32_t *codes)
{
    PyObject *labels = PyList_New(0);
    struct table table = {0};
    int32_t label_count = 0;
    bool is_whole = labels && grow(&table);
    for (size_t i = 0; is_whole && i < count; i++) {
        if (i + AHEAD < count)
            __builtin_prefetch(&table.slots[home_of(table, objects[i + AHEAD])]);
        PyObject *object = objects[i] ? objects[i] : Py_None;
        struct slot *slot = slot_for(table, object);
        codes[i] = slot->object ? slot->code : label_count;
        if (slot->object)
            continue;
        *slot = (struct slot){object, label_count++};
        is_whole = PyList_Append(labels, object) == 0 &&
                   (!((size_t)label_count >> (table.bits - 1)) || grow(&table));
    }
    free(table.slots);
    if (!is_whole)
        Py_CLEAR(labels);
    return labels;
}
