#include "python/native/errors.h"

#include <string.h>

static PyObject *find_in_errors(const char *name)
{
    PyObject *module = PyImport_ImportModule("molt._errors");
    PyObject *found = module ? PyObject_GetAttrString(module, name) : NULL;
    Py_XDECREF(module);
    return found;
}

PyObject *decode_message(const char *text)
{
    return PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "backslashreplace");
}

PyObject *raise_error(const char *kind, const char *format, ...)
{
    PyErr_Clear();
    va_list arguments;
    va_start(arguments, format);
    PyObject *message = PyUnicode_FromFormatV(format, arguments);
    va_end(arguments);
    PyObject *type = message ? find_in_errors(kind) : NULL;
    if (type)
        PyErr_SetObject(type, message);
    Py_XDECREF(type);
    Py_XDECREF(message);
    return NULL;
}

PyObject *raise_status(molt_status status, const molt_error *error)
{
    if (PyErr_Occurred())
        return NULL;
    PyObject *make = find_in_errors("from_status");
    const char *message = error && *error->message ? error->message : molt_status_text(status);
    PyObject *exception =
        make ? PyObject_CallFunction(make, "iN", (int)status, decode_message(message)) : NULL;
    if (exception)
        PyErr_SetObject((PyObject *)Py_TYPE(exception), exception);
    Py_XDECREF(exception);
    Py_XDECREF(make);
    return NULL;
}
