/*
 * A column that the library can read without the GIL, as a capsule. It shares the memory of an
 * array of numbers, and holds its own copy of texts.
 */
#ifndef MOLT_PYTHON_NATIVE_COLUMN_H
#define MOLT_PYTHON_NATIVE_COLUMN_H

#include "python/native/errors.h"

#include <molt/stream.h>

struct column {
    molt_column column;
    size_t count;

    Py_buffer view; /* the rest is what it owns */
    void *values;   /* integers, texts, or the labels of categories */
    int32_t *codes;
    char *header, *characters;
};

/* _native.column(header, type, values, labels) */
PyObject *column_create(PyObject *module, PyObject *arguments);

/* NULL with an exception set, if it is no such capsule. */
const struct column *column_of(PyObject *capsule);

#endif
