#include "python/native/names.h"

#include <math.h>
#include <string.h>

enum {
    MOST_DIGITS = 640 /* the least to which Python may limit the reading of an int */
};

bool is_missing(PyObject *object)
{
    if (object == Py_None || PyFloat_Check(object))
        return object == Py_None || isnan(PyFloat_AsDouble(object));
    if (PyLong_Check(object) || PyUnicode_Check(object) || PyIndex_Check(object))
        return false;
    PyObject *type = PyType_GetName(Py_TYPE(object));
    const bool is_of_pandas = type && (PyUnicode_CompareWithASCIIString(type, "NAType") == 0 ||
                                       PyUnicode_CompareWithASCIIString(type, "NaTType") == 0);
    Py_XDECREF(type);
    PyErr_Clear();
    return is_of_pandas;
}

static bool hold_text(struct held_name *held, PyObject *text)
{
    Py_ssize_t length;
    if (!(held->name.text = PyUnicode_AsUTF8AndSize(text, &length))) {
        if (PyErr_ExceptionMatches(PyExc_UnicodeError))
            raise_error("ArgumentError", "the name %A is not valid Unicode", text);
        return false;
    }
    held->length = strlen(held->name.text);
    if (held->length != (size_t)length)
        raise_error("ArgumentError", "the name %A has a NUL character in it", text);
    return held->length == (size_t)length;
}

/* A column of integers turns into floats once pandas has seen a missing value in it. */
static PyObject *to_integer(PyObject *object)
{
    if (is_missing(object))
        return raise_error("ArgumentError", "the name of a node is missing: it is %R", object);
    if (PyIndex_Check(object)) {
        PyObject *integer = PyNumber_Index(object);
        if (integer || !PyErr_ExceptionMatches(PyExc_TypeError))
            return integer;
    }
    const double real = PyFloat_Check(object) ? PyFloat_AsDouble(object) : NAN;
    if (real == floor(real) && fabs(real) < 0x1p53)
        return PyLong_FromDouble(real);
    return raise_error("ArgumentTypeError", "a node is named by an int or a str, not by %.80R",
                       object);
}

bool hold_other_name(struct held_name *held, PyObject *object)
{
    if (PyUnicode_CheckExact(object) || PyUnicode_Check(object))
        return hold_text(held, object);
    PyObject *integer = to_integer(object);
    if (!integer)
        return false;
    int overflow;
    const long long id = PyLong_AsLongLongAndOverflow(integer, &overflow);
    held->name.id = (uint64_t)id;
    held->owner = id < 0 ? PyObject_Str(integer) : NULL;
    Py_DECREF(integer);
    if (id >= 0 || (held->owner && hold_text(held, held->owner)))
        return true;
    Py_CLEAR(held->owner);
    return false;
}

static bool spells_integer(const char *text)
{
    const char *digits = text + (*text == '-');
    const size_t count = strspn(digits, "0123456789");
    return count && count <= MOST_DIGITS && !digits[count] && (*digits != '0' || !text[1]);
}

PyObject *name_to_object(molt_name name)
{
    if (!name.text)
        return PyLong_FromUnsignedLongLong(name.id);
    return spells_integer(name.text) ? PyLong_FromString(name.text, NULL, 10)
                                     : PyUnicode_FromString(name.text);
}
