/*
 * In a column of names, the same few objects usually come again and again. Told apart by their
 * addresses alone, they become categories, so that each is read and looked up only once.
 */
#ifndef MOLT_PYTHON_NATIVE_CATEGORIES_H
#define MOLT_PYTHON_NATIVE_CATEGORIES_H

#include <Python.h>

#include <stdbool.h>
#include <stdint.h>

/* Judges by the reference counts of a few. */
bool objects_recur(PyObject *const *objects, size_t count);

/*
 * Returns a list of the distinct objects, and writes each one's place in it. NULL with an exception
 * set. It runs no Python code once it has looked at an object.
 */
PyObject *categorize(PyObject *const *objects, size_t count, int32_t *codes);

#endif
