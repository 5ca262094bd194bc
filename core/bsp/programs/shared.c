#include "core/bsp/programs/shared.h"

#include "core/bsp/cluster/gathered_output.h"
#include "core/graph/store/stopping.h"
#include "support/c_locale.h"

#include <math.h>

struct value_rows {
    const struct computation *computation;
    const molt_job *job;
    molt_node next;
};

static molt_status write_row(void *context, FILE *stream, molt_error *error)
{
    (void)error;
    struct value_rows *rows = context;
    const double *value = NULL;
    while (!value && rows->next < rows->job->capacity)
        value = molt_job_value(rows->job, rows->next++);
    if (!value)
        return MOLT_UNCHANGED;
    char digits[NAME_DIGITS];
    rows->computation->write_name(
        stream, name_spell(molt_node_name(rows->job->graph, rows->next - 1), digits));
    c_fprintf(stream, isinf(*value) ? ",inf\n" : ",%.15g\n", *value);
    return MOLT_OK;
}

molt_status write_doubles(struct computation *computation, const molt_job *job, FILE *stream)
{
    return gathered_output_write(job->cluster, stream, write_row,
                                 &(struct value_rows){computation, job, 0}, graph_stop(job->graph),
                                 NULL);
}
