/* Raising the exceptions of molt/_errors.py. Those that raise return NULL. */
#ifndef MOLT_PYTHON_NATIVE_ERRORS_H
#define MOLT_PYTHON_NATIVE_ERRORS_H

#include <Python.h>

#include <molt/status.h>

/* `kind` names a class. The format is that of PyUnicode_FromFormat. */
PyObject *raise_error(const char *kind, const char *format, ...);

/* `error` may be NULL. An exception that is set already, by a signal's handler say, stays. */
PyObject *raise_status(molt_status status, const molt_error *error);

/* A text from the library, which may quote a path or a file in any encoding. */
PyObject *decode_message(const char *text);

#endif
