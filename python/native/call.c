#include "python/native/call.h"

#include "python/native/column.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Another thread that runs Python may keep the GIL for 5 ms each time. */
#define SECONDS_BETWEEN_VISITS 0.1

static double coarse_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool draw(const struct call *call, const molt_progress *progress)
{
    if (call->progress == Py_None)
        return true;
    PyObject *result = PyObject_CallFunction(call->progress, "Ndi", decode_message(progress->label),
                                             progress->share, (int)progress->reading);
    Py_XDECREF(result);
    return result;
}

bool call_goes_on(const molt_progress *progress, void *context)
{
    struct call *call = context;
    if (!call->is_stopped && coarse_seconds() >= call->next_visit) {
        PyEval_RestoreThread(call->thread);
        call->is_stopped = PyErr_CheckSignals() < 0 || !draw(call, progress);
        call->thread = PyEval_SaveThread();
        call->next_visit = coarse_seconds() + SECONDS_BETWEEN_VISITS;
    }
    return !call->is_stopped;
}

static void keep_message(molt_message_kind kind, const char *line, void *context)
{
    const struct call *call = context;
    fprintf(call->log, "%c%s%c", '0' + (int)kind, line, '\0');
}

static bool set_options(struct call *call, PyObject *settings)
{
    for (Py_ssize_t i = 0; i < PyTuple_Size(settings); i++) {
        const char *name, *value;
        if (!PyArg_ParseTuple(PyTuple_GetItem(settings, i), "sy", &name, &value))
            return false;
        const molt_status status = molt_options_set(call->options, name, value, &call->error);
        if (status == MOLT_ERROR_ARGUMENT) /* as Python has it for an unexpected keyword */
            return raise_error("ArgumentTypeError", "%s", call->error.message);
        if (status < 0)
            return raise_status(status, &call->error);
    }
    return true;
}

static bool set_table(struct call *call, PyObject *table)
{
    const size_t count = (size_t)PyTuple_Size(table);
    molt_column *columns = calloc(count + 1, sizeof *columns);
    size_t rows = SIZE_MAX;
    if (!columns)
        return PyErr_NoMemory();
    for (size_t i = 0; i < count && !PyErr_Occurred(); i++) {
        const struct column *column = column_of(PyTuple_GetItem(table, (Py_ssize_t)i));
        if (column && i && column->count != rows)
            raise_error("ArgumentError", "the columns differ in length");
        columns[i] = column ? column->column : columns[i];
        rows = column ? column->count : 0;
    }
    const molt_status status = PyErr_Occurred() ? MOLT_ERROR_ARGUMENT
                                                : molt_options_set_table(call->options, columns,
                                                                         count, rows, &call->error);
    free(columns);
    return status >= 0 || raise_status(status, &call->error);
}

static void release(struct call *call)
{
    molt_options_destroy(call->options);
    if (call->log)
        fclose(call->log);
    free(call->logged);
}

bool call_begin(struct call *call, PyObject *request)
{
    *call = (struct call){.next_visit = coarse_seconds() + SECONDS_BETWEEN_VISITS};
    PyObject *settings, *table;
    if (!PyArg_ParseTuple(request, "O!O!OO!", &PyTuple_Type, &settings, &PyTuple_Type, &table,
                          &call->progress, &PyList_Type, &call->messages))
        return false;
    if (molt_options_create(&call->options) < 0 ||
        !(call->log = open_memstream(&call->logged, &call->logged_bytes))) {
        raise_status(MOLT_ERROR_MEMORY, NULL);
    } else if (set_options(call, settings) && (!PyTuple_Size(table) || set_table(call, table))) {
        molt_options_on_message(call->options, keep_message, call);
        molt_options_on_progress(call->options, call_goes_on, call);
        call->thread = PyEval_SaveThread();
        return true;
    }
    release(call);
    return false;
}

static bool hand_over_messages(const struct call *call)
{
    if (fflush(call->log) != 0 || ferror(call->log))
        return raise_status(MOLT_ERROR_MEMORY, NULL);
    for (const char *next = call->logged; next < call->logged + call->logged_bytes;
         next += strlen(next) + 1) {
        PyObject *message = Py_BuildValue("iN", *next - '0', decode_message(next + 1));
        const bool is_kept = message && PyList_Append(call->messages, message) == 0;
        Py_XDECREF(message);
        if (!is_kept)
            return false;
    }
    return true;
}

bool call_end(struct call *call, molt_status status)
{
    PyEval_RestoreThread(call->thread);
    PyObject *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    hand_over_messages(call);
    if (type)
        PyErr_Restore(type, value, traceback);
    release(call);
    /* Ctrl-C may have cut the input short, and then that is what has happened. */
    if (status < 0 && !PyErr_Occurred() && PyErr_CheckSignals() == 0)
        raise_status(status, &call->error);
    return !PyErr_Occurred();
}
