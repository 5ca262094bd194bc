/* Another thread may write to an array meanwhile, so each value is checked where it is used. */
#include "python/native/edge_columns.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    BATCH_EDGES = 1 << 16
};

static const char *const end_names[] = {"sources", "targets"};

struct digits {
    char text[24];
};

bool edge_columns_open(struct edge_columns *edges, PyObject *sources, PyObject *targets,
                       PyObject *weights)
{
    const struct column *from = column_of(sources), *to = from ? column_of(targets) : NULL;
    const struct column *third = to && weights != Py_None ? column_of(weights) : to;
    if (!third)
        return false;
    if (to->count != from->count || third->count != from->count)
        return raise_error("ArgumentError", "there are %zu sources, but %zu %s", from->count,
                           (to->count != from->count ? to : third)->count,
                           to->count != from->count ? "targets" : "weights");
    if (weights != Py_None && third->column.type != MOLT_COLUMN_DOUBLE)
        return raise_error("ArgumentTypeError", "the weights must be numbers");
    *edges = (struct edge_columns){{&from->column, &to->column},
                                   weights != Py_None ? third->column.values : NULL,
                                   from->count};
    for (size_t end = 0; end < 2; end++)
        if (edges->ends[end]->type == MOLT_COLUMN_BOOL ||
            edges->ends[end]->type == MOLT_COLUMN_DATE)
            return raise_error("ArgumentTypeError", "the %s must be integers or texts",
                               end_names[end]);
    return true;
}

/* Only checks, where `digits` is NULL. */
static inline void name_integer(int64_t integer, molt_name *name, struct digits *digits)
{
    *name = molt_id((uint64_t)integer);
    if (integer < 0 && digits) {
        snprintf(digits->text, sizeof digits->text, "%" PRId64, integer);
        *name = molt_text(digits->text);
    }
}

/* NULL, or what is wrong with the value. */
static inline const char *name_at(const molt_column *column, size_t row, molt_name *name,
                                  struct digits *digits)
{
    if (column->type == MOLT_COLUMN_INT64) {
        name_integer(((const int64_t *)column->values)[row], name, digits);
    } else if (column->type == MOLT_COLUMN_UINT64) {
        *name = molt_id(((const uint64_t *)column->values)[row]);
    } else if (column->type == MOLT_COLUMN_DOUBLE) {
        const double real = ((const double *)column->values)[row];
        if (!(fabs(real) < 0x1p53) || real != (double)(int64_t)real)
            return isnan(real) ? "is missing" : "is a float that is no exact integer";
        name_integer((int64_t)real, name, digits);
    } else if (column->type == MOLT_COLUMN_TEXT) {
        *name = molt_text(((const char *const *)column->values)[row]);
        return name->text ? NULL : "is missing";
    } else {
        const size_t code = (size_t)((const int32_t *)column->values)[row];
        *name = molt_text(code < column->label_count ? column->labels[code] : NULL);
        return name->text ? NULL : "is missing";
    }
    return NULL;
}

static molt_status refuse(molt_error *error, const char *column, size_t row, const char *fault)
{
    snprintf(error->message, sizeof error->message, "%s[%zu] %s", column, row, fault);
    return MOLT_ERROR_INPUT;
}

static molt_status check(const struct edge_columns *edges, molt_error *error)
{
    for (size_t end = 0; end < 2; end++) {
        const molt_column *column = edges->ends[end];
        if (column->type == MOLT_COLUMN_INT64 || column->type == MOLT_COLUMN_UINT64)
            continue;
        for (size_t row = 0; row < edges->count; row++) {
            const char *fault = name_at(column, row, &(molt_name){0}, NULL);
            if (fault)
                return refuse(error, end_names[end], row, fault);
        }
    }
    for (size_t row = 0; edges->weights && row < edges->count; row++)
        if (isnan(edges->weights[row]))
            return refuse(error, "weights", row, "is missing");
    return MOLT_OK;
}

/* `digits` has room for two names of each update. */
static molt_status fill(const struct edge_columns *edges, size_t first, size_t count,
                        molt_update *updates, struct digits *digits, molt_error *error)
{
    const molt_column sources = *edges->ends[0], targets = *edges->ends[1];
    for (size_t i = 0; i < count; i++) {
        molt_update *update = &updates[i];
        update->kind = MOLT_ADD_EDGE;
        update->weighted = edges->weights;
        update->weight = edges->weights ? edges->weights[first + i] : 1;
        if (name_at(&sources, first + i, &update->source, &digits[2 * i]) ||
            name_at(&targets, first + i, &update->target, &digits[2 * i + 1]))
            return refuse(error, "the edge at ", first + i, "has changed during the call");
    }
    return MOLT_OK;
}

molt_status edge_columns_add(const struct edge_columns *edges, molt_graph *graph, struct call *call)
{
    const size_t room = edges->count < BATCH_EDGES ? edges->count + 1 : BATCH_EDGES;
    molt_update *updates = malloc(room * sizeof *updates);
    struct digits *digits = malloc(2 * room * sizeof *digits);
    molt_status status = updates && digits ? check(edges, &call->error) : MOLT_ERROR_MEMORY;
    for (size_t first = 0; status >= 0 && first < edges->count; first += room) {
        const size_t count = edges->count - first < room ? edges->count - first : room;
        status =
            call_goes_on(&(molt_progress){"", (double)first / (double)edges->count, false}, call)
                ? fill(edges, first, count, updates, digits, &call->error)
                : MOLT_ERROR_STOPPED;
        if (status >= 0)
            status = molt_apply(graph, updates, count, NULL);
    }
    free(updates);
    free(digits);
    return status;
}
