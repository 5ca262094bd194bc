/* molt._native: the part of the Python package that is written in C, on the stable ABI. */
#include "python/native/column.h"
#include "python/native/long_calls.h"
#include "python/native/names.h"

static PyObject *name_of_text(PyObject *module, PyObject *text)
{
    (void)module;
    const char *bytes = PyUnicode_AsUTF8AndSize(text, NULL);
    return bytes ? name_to_object(molt_text(bytes)) : NULL;
}

static int fill_module(PyObject *module)
{
    PyObject *type = PyType_FromSpec(&graph_spec);
    const int result = PyModule_AddObjectRef(module, "Graph", type);
    Py_XDECREF(type);
    return result < 0 ? result : PyModule_AddStringConstant(module, "version", molt_version());
}

static PyMethodDef functions[] = {
    {"column", column_create, METH_VARARGS, NULL},
    {"name_of_text", name_of_text, METH_O, NULL},
    {"run_command", command_call, METH_VARARGS, NULL},
    {0},
};

static PyModuleDef_Slot slots[] = {{Py_mod_exec, __extension__(void *) fill_module}, {0}};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "molt._native", .m_methods = functions,
                                 .m_slots = slots};

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void)
{
    return PyModuleDef_Init(&definition);
}
