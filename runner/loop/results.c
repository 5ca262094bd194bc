#include "runner/loop/results.h"

#include "core/graph/recorder.h"
#include "runner/output/node_series.h"
#include "runner/output/result_folder.h"
#include "runner/output/tables.h"
#include "runner/report/report.h"
#include "support/c_locale.h"
#include "support/clock.h"
#include "support/error.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static const struct table *const tables[] = {
    [RESULT_METRICS] = &metrics_table, [RESULT_TIMINGS] = &timings_table};

/* Often enough for someone who watches a pipe, and seldom enough to cost little. */
static const double FLUSH_SECONDS = 0.001;

struct results {
    pthread_mutex_t lock;
    struct series series;
    double started;
    bool saved;

    FILE *rows;
    bool has_header;
    int rows_errno; /* why a write to `rows` failed; none is tried after it */
    double unflushed_seconds;

    struct node_series node_series;
    struct counters counters;
    bool recommends;

    struct result_folder folder; /* all zeros where there is none */
    struct profile_series profile;
    struct recorder recorder;
    struct report *report;
    struct json_builder swaps;
    cJSON *swap_array;
};

static molt_status open_folder(struct results *results, const char *folder, molt_error *error)
{
    series_init(&results->profile, setup_counting(&results->series.plan->setup));
    cJSON *root = json_begin(&results->swaps);
    json_add_integer(&results->swaps, root, "version", 1);
    results->swap_array = json_add_array(&results->swaps, root, "swaps");

    if (!(results->report = report_create(results->series.plan)))
        return error_from_status(error, MOLT_ERROR_MEMORY);

    molt_status status =
        result_folder_open(&results->folder, results->series.plan, folder, RESULTS_OF_A_RUN, error);
    for (size_t i = 0; status == MOLT_OK && i < COUNT_OF(tables); i++) {
        status = result_folder_add(&results->folder, (enum result_file)i, error);
        if (status == MOLT_OK)
            tables[i]->write_header(results->folder.files[i].stream, &results->series);
    }
    return status;
}

molt_status results_open(struct results **results, const struct plan *plan,
                         const struct results_request *request, molt_error *error)
{
    *results = NULL;
    struct results *made = calloc(1, sizeof *made);
    if (!made || pthread_mutex_init(&made->lock, NULL) != 0) {
        free(made);
        return error_from_status(error, MOLT_ERROR_MEMORY);
    }
    made->series = (struct series){plan, .runs = calloc(plan->runs, sizeof(struct run_record))};
    if (request->counts_events)
        counters_open(&made->counters);
    made->series.counters = made->counters.support;
    made->started = clock_seconds();
    made->rows = request->rows;
    made->recommends = request->recommends;
    molt_status status = error_from_status(error, made->series.runs ? MOLT_OK : MOLT_ERROR_MEMORY);
    if (status == MOLT_OK && request->folder)
        status = open_folder(made, request->folder, error);
    if (status == MOLT_OK)
        status = node_series_open(&made->node_series, plan, error);
    if (status == MOLT_OK)
        *results = made;
    else
        results_close(made);
    return status;
}

void results_close(struct results *results)
{
    if (!results)
        return;
    result_folder_discard(&results->folder);
    node_series_close(&results->node_series);
    report_destroy(results->report);
    cJSON_Delete(results->swaps.root);
    cJSON_Delete(results->series.task_summary);
    recorder_release(&results->recorder);
    series_release(&results->profile);
    counters_close(&results->counters);
    pthread_mutex_destroy(&results->lock);
    for (size_t i = 0; i < results->series.warning_count; i++)
        free(results->series.warnings[i]);
    free(results->series.runs);
    free(results);
}

const struct counters *results_counters(const struct results *results)
{
    return &results->counters;
}

/* Takes the lock, unless the results are already saved. */
static bool enter(struct results *results)
{
    pthread_mutex_lock(&results->lock);
    if (!results->saved)
        return true;
    pthread_mutex_unlock(&results->lock);
    return false;
}

static molt_status leave(struct results *results, molt_status status)
{
    pthread_mutex_unlock(&results->lock);
    return status;
}

static struct run_record *current_run(struct results *results)
{
    return &results->series.runs[results->series.run_count - 1];
}

static void copy_spec(struct spec_text *copy, const char *spec)
{
    snprintf(copy->text, sizeof copy->text, "%s", spec);
}

/* The header waits for the first row, so that input which is refused leaves no output. */
static void write_rows_header(struct results *results)
{
    if (results->rows && !results->has_header)
        metrics_table.write_header(results->rows, &results->series);
    results->has_header = true;
}

static void check_rows(struct results *results, bool flush)
{
    if (results->rows && !results->rows_errno &&
        (ferror(results->rows) || (flush && fflush(results->rows) != 0))) {
        results->rows_errno = errno;
        clearerr(results->rows);
    }
    if (flush)
        results->unflushed_seconds = 0;
}

static molt_status rows_status(const struct results *results, molt_error *error)
{
    if (results->rows_errno == EPIPE)
        return results->folder.path ? MOLT_OK : MOLT_UNCHANGED;
    if (results->rows_errno)
        return error_set(error, MOLT_ERROR_IO, "cannot write to standard output: %s",
                         c_strerror(results->rows_errno));
    return MOLT_OK;
}

molt_status results_begin_run(struct results *results, molt_graph *graph, uint64_t seed,
                              molt_error *error)
{
    if (!enter(results))
        return MOLT_OK;
    results->series.run_count++;
    results->series.step_count = 0;
    struct run_record *run = current_run(results);
    run->seed = seed;
    run->directed = molt_is_directed(graph);
    copy_spec(&run->start, molt_backends(graph));
    run->final = run->start;
    molt_status status = MOLT_OK;
    if (results->folder.path) {
        recorder_release(&results->recorder);
        status = recorder_begin(&results->recorder, &results->profile, graph, true);
    }
    return leave(results, error_from_status(error, status));
}

void results_add_swap(struct results *results, const molt_swap *swap)
{
    if (!enter(results))
        return;
    /* Where rows and messages share a file, the swap's line then comes in its place. */
    check_rows(results, true);
    if (results->folder.path) {
        summary_add_swap(&results->swaps, results->swap_array, results->series.run_count, swap);
        report_add_swap(results->report, results->series.run_count, swap);
    }
    leave(results, MOLT_OK);
}

/* This takes no lock, since a task may warn while it holds one. The count is raised last. */
void results_add_warning(struct results *results, const char *line)
{
    static const char prefix[] = "warning: ";
    struct series *series = &results->series;
    const size_t count = series->warning_count;
    line += strncmp(line, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
    for (size_t i = 0; i < count; i++)
        if (strcmp(series->warnings[i], line) == 0)
            return;
    if (count < MOST_LISTED_WARNINGS && (series->warnings[count] = strdup(line)))
        series->warning_count = count + 1;
}

molt_status results_add_batch(struct results *results, const molt_graph *graph,
                              const struct batch_record *batch, molt_error *error)
{
    if (!enter(results))
        return MOLT_UNCHANGED;
    struct series *series = &results->series;
    run_record_add_batch(current_run(results), batch);
    series->bytes_between_ranks = batch->bytes_between_ranks;
    if (series->plan->task && batch->info.number && series->step_count < MOST_LISTED_STEPS)
        series->steps[series->step_count++] =
            (struct step_record){batch->info.number, batch->swaps, batch->step};
    if (batch->swaps)
        copy_spec(&current_run(results)->final, molt_backends(graph));

    if (results->rows && !results->rows_errno) {
        write_rows_header(results);
        metrics_table.write_row(results->rows, series, batch);
        results->unflushed_seconds += batch->seconds.total;
        check_rows(results, results->unflushed_seconds > FLUSH_SECONDS || series->plan->follows);
    }
    for (size_t i = 0; results->folder.path && i < COUNT_OF(tables); i++) {
        const struct output_file *file = &results->folder.files[i];
        tables[i]->write_row(file->stream, series, batch);
        if (ferror(file->stream))
            return leave(results, error_set(error, MOLT_ERROR_IO, "cannot write %s: %s", file->path,
                                            c_strerror(errno)));
    }
    if (results->folder.path)
        report_add_batch(results->report, series->run_count, batch);
    molt_status status = MOLT_OK;
    if (results->folder.path && results->profile.counting != COUNTING_OFF)
        status = error_from_status(error, recorder_batch(&results->recorder, batch->info.number));
    return leave(results, status < 0 ? status : rows_status(results, error));
}

molt_status results_end_task(struct results *results, struct task *task, bool finished,
                             molt_error *error)
{
    if (!enter(results))
        return MOLT_OK;
    const struct task_type *type = results->series.plan->task;
    struct json_builder json;
    molt_status status = type->summarize(task, &json, json_begin(&json));
    cJSON_Delete(results->series.task_summary);
    results->series.task_summary = json.root;
    status = error_from_status(error, status < 0 ? status : json.status);
    if (status >= 0 && finished)
        status = type->conclude(task, results->folder.path ? &results->folder : NULL, error);
    return leave(results, status);
}

molt_status results_end_run(struct results *results, molt_graph *graph, molt_error *error)
{
    if (!enter(results))
        return MOLT_OK;
    molt_status status = results->folder.path ? recorder_end(&results->recorder) : MOLT_OK;
    if (status >= 0 && results->recommends &&
        setup_counting(&results->series.plan->setup) != COUNTING_OFF) {
        const char *spec;
        if ((status = molt_recommend(graph, &spec)) >= 0)
            copy_spec(&current_run(results)->recommended, spec);
    }
    return leave(results, error_from_status(error, status));
}

bool results_want_batch_nodes(const struct results *results, uint64_t batch,
                              enum node_values_use *use)
{
    *use = results->node_series.stream ? NODES_FOR_SERIES : NODES_FOR_RANKING;
    return results->node_series.stream ||
           (results->report && report_wants_leaders(results->report, batch));
}

molt_status results_add_batch_nodes(struct results *results, const struct batch_info *batch,
                                    const struct node_values *values, molt_error *error)
{
    if (!enter(results))
        return MOLT_OK;
    if (results->report && report_wants_leaders(results->report, batch->number))
        report_add_leaders(results->report, batch, values);
    return leave(results, results->node_series.stream
                              ? node_series_add(&results->node_series, results->series.run_count,
                                                batch, values, error)
                              : MOLT_OK);
}

bool results_have_folder(const struct results *results)
{
    return results->folder.path;
}

bool results_want_nodes(const struct results *results)
{
    const struct plan *plan = results->series.plan;
    return results->folder.path && (plan->metric_count || !plan->task);
}

static molt_status add_node_table(struct result_folder *folder, enum result_file file,
                                  void (*write)(const struct node_values *values, FILE *stream),
                                  const struct node_values *values, molt_error *error)
{
    molt_status status = result_folder_add(folder, file, error);
    if (status < 0)
        return status;
    write(values, folder->files[file].stream);
    if (stop_is_heard(values->stop)) {
        output_file_discard(&folder->files[file]);
        return error_from_status(error, MOLT_ERROR_STOPPED);
    }
    return output_file_finish(&folder->files[file], error);
}

molt_status results_add_nodes(struct results *results, const struct node_values *values,
                              molt_error *error)
{
    if (!enter(results))
        return MOLT_OK;
    struct result_folder *folder = &results->folder;
    report_add_nodes(results->report, values);
    molt_status status =
        add_node_table(folder, RESULT_NODES, node_values_write_nodes, values, error);
    if (status >= 0)
        status = add_node_table(folder, RESULT_DEGREES, node_values_write_degrees, values, error);
    return leave(results, status);
}

static molt_status add_last_files(struct results *results, molt_error *error)
{
    struct result_folder *folder = &results->folder;
    molt_status status = result_folder_add_json(folder, RESULT_SWAPS, &results->swaps, error);
    if (status >= 0)
        status = result_folder_add(folder, RESULT_PROFILE, error);
    if (status < 0)
        return status;
    series_write(&results->profile, folder->files[RESULT_PROFILE].stream);
    status = output_file_finish(&folder->files[RESULT_PROFILE], error);
    if (status >= 0)
        status = report_save(results->report, &results->series, &results->profile, folder, error);
    if (status < 0)
        return status;
    struct json_builder summary;
    summary_begin(&summary, &results->series);
    return result_folder_add_json(folder, RESULT_SUMMARY, &summary, error);
}

/* Stopped before its first batch, on any rank, a run has nothing that is worth older results. */
static molt_status save_files(struct results *results, molt_error *error)
{
    const struct series *series = &results->series;
    uint64_t empty = !series->complete && !series->runs->batches;
    molt_status status =
        series->plan->cluster ? cluster_max(series->plan->cluster, &empty, 1) : MOLT_OK;
    if (status < 0 || empty)
        return error_from_status(error, status);
    return result_folder_commit(&results->folder, add_last_files(results, error), error);
}

molt_status results_save(struct results *results, bool complete, molt_error *error)
{
    if (!enter(results))
        return MOLT_OK;
    results->saved = true;
    results->series.complete = complete;
    results->series.seconds = clock_seconds() - results->started;
    write_rows_header(results);
    check_rows(results, true);

    molt_status status = node_series_finish(&results->node_series, error);
    if (status >= 0 && results->folder.path)
        status = save_files(results, error);
    if (status >= 0 && complete && results->series.plan->prints == PRINT_SUMMARY) {
        struct json_builder summary;
        summary_begin(&summary, &results->series);
        status = json_write(&summary, results->series.plan->stream, "-", error);
    }
    result_folder_discard(&results->folder);
    return leave(results, status < 0 ? status : rows_status(results, error));
}

const struct series *results_series(const struct results *results)
{
    return &results->series;
}
