#include "runner/output/node_series.h"

#include "core/graph/store/name.h"
#include "support/c_locale.h"
#include "support/csv.h"
#include "support/error.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

molt_status node_series_check(const struct plan *plan, molt_error *error)
{
    const char *path = plan->node_series;
    bool has_values = false, has_measures = false;
    for (const struct planned_metric *metric = plan->metrics;
         metric < plan->metrics + plan->metric_count; metric++)
        for (size_t i = 0; i < metric->type->node_column_count; i++) {
            has_values = true;
            has_measures |= metric->type->node_columns[i].kind == NODE_MEASURE;
        }
    const char *fault = NULL;
    if (plan->top && !path)
        fault = "--top needs --node-series";
    else if (path && (!*path || strcmp(path, "-") == 0))
        fault = "--node-series needs a file, since standard output has the batches' rows";
    else if (path && !has_values)
        fault = "--node-series: none of these metrics has a value for each node";
    else if (plan->top && !has_measures)
        fault =
            "--top: these metrics only label the nodes; add one that ranks them, such as degree";
    return fault ? error_set(error, MOLT_ERROR_ARGUMENT, "%s", fault) : MOLT_OK;
}

static molt_status refuse(const struct node_series *series, molt_error *error)
{
    return error_set(error, MOLT_ERROR_IO, "cannot write %s: %s", series->plan->node_series,
                     c_strerror(errno));
}

molt_status node_series_open(struct node_series *series, const struct plan *plan, molt_error *error)
{
    *series = (struct node_series){.plan = plan};
    if (!plan->node_series)
        return MOLT_OK;
    if (plan_reads(plan, plan->node_series))
        return error_set(error, MOLT_ERROR_IO,
                         "%s is an input, and --node-series would overwrite it", plan->node_series);
    return (series->stream = fopen(plan->node_series, "ae")) ? MOLT_OK : refuse(series, error);
}

/* An older file is kept until now, so that an input which is refused leaves it as it was. */
static molt_status begin(struct node_series *series, molt_error *error)
{
    struct stat file;
    const int descriptor = fileno(series->stream);
    series->has_header = true;
    if (fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode) && ftruncate(descriptor, 0) != 0)
        return refuse(series, error);
    fputs(series->plan->runs > 1 ? "run,batch,time,node" : "batch,time,node", series->stream);
    return MOLT_OK;
}

static void write_row(const struct node_series *series, const char *lead,
                      const struct node_values *values, const struct named_node *node)
{
    char digits[NAME_DIGITS];
    fputs(lead, series->stream);
    csv_write_inert_text(series->stream, name_spell(node->name, digits));
    node_values_write_cells(values, node->node, series->stream);
}

/* Marks the nodes that are among the highest in some value. NULL when memory runs out. */
static bool *find_leaders(const struct node_values *values, size_t top)
{
    bool *leads = calloc(values->node_count + 1, sizeof *leads);
    size_t *places = malloc((top + 1) * sizeof *places);
    for (size_t i = 0; leads && places && i < values->column_count; i++)
        if (values->columns[i].type->kind == NODE_MEASURE)
            for (size_t count = node_values_top(values, &values->columns[i], top, places); count;)
                leads[places[--count]] = true;
    if (!places) {
        free(leads);
        return NULL;
    }
    free(places);
    return leads;
}

molt_status node_series_add(struct node_series *series, size_t run, const struct batch_info *batch,
                            const struct node_values *values, molt_error *error)
{
    const struct plan *plan = series->plan;
    if (!series->has_header) {
        if (begin(series, error) < 0)
            return MOLT_ERROR_IO;
        node_values_write_headings(values, series->stream);
    }
    bool *leads = plan->top ? find_leaders(values, size_min(plan->top, values->node_count)) : NULL;
    if (plan->top && !leads)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    char lead[128] = "";
    if (plan->runs > 1)
        text_append(lead, sizeof lead, "%zu,", run);
    text_append(lead, sizeof lead, "%" PRIu64 ",%s,", batch->number, batch->time);
    for (size_t i = 0; i < values->node_count; i++) {
        stop_poll_at(values->stop, i); /* but a batch's rows are written whole */
        if (!leads || leads[i])
            write_row(series, lead, values, &values->nodes[i]);
    }
    free(leads);
    return fflush(series->stream) == 0 && !ferror(series->stream) ? MOLT_OK : refuse(series, error);
}

molt_status node_series_finish(struct node_series *series, molt_error *error)
{
    if (!series->stream || series->has_header)
        return MOLT_OK;
    const struct plan *plan = series->plan;
    if (begin(series, error) < 0)
        return MOLT_ERROR_IO;
    for (const struct planned_metric *metric = plan->metrics;
         metric < plan->metrics + plan->metric_count; metric++)
        for (size_t i = 0; i < metric->type->node_column_count; i++)
            fprintf(series->stream, ",%s", metric->type->node_columns[i].name);
    putc('\n', series->stream);
    return fflush(series->stream) == 0 ? MOLT_OK : refuse(series, error);
}

void node_series_close(struct node_series *series)
{
    if (series->stream)
        fclose(series->stream);
    series->stream = NULL;
}
