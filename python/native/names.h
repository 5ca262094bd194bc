/*
 * Node names between Python and the library. An int that is negative or too large for an id goes by
 * its digits, as it would in a file, and a text that spells an int plainly comes back as that int.
 */
#ifndef MOLT_PYTHON_NATIVE_NAMES_H
#define MOLT_PYTHON_NATIVE_NAMES_H

#include "python/native/errors.h"

#include <molt/graph.h>

/* Its text lasts as long as the object that it came from, and until held_name_release. */
struct held_name {
    molt_name name;
    size_t length; /* of the text */
    PyObject *owner;
};

/* None, NaN, and pandas's NA and NaT. */
bool is_missing(PyObject *object);

bool hold_other_name(struct held_name *held, PyObject *object);

/* False with an exception set, and then it needs no release. It may run Python code. */
static inline bool hold_name(struct held_name *held, PyObject *object)
{
    int overflow;
    const long long id =
        PyLong_CheckExact(object) ? PyLong_AsLongLongAndOverflow(object, &overflow) : -1;
    *held = (struct held_name){molt_id((uint64_t)id), .owner = NULL};
    return id >= 0 || hold_other_name(held, object);
}

static inline void held_name_release(struct held_name *held)
{
    Py_XDECREF(held->owner);
}

/* An int or a str. It runs no Python code, and starts no garbage collection. */
PyObject *name_to_object(molt_name name);

#endif
