/* molt convert: any file that molt reads, written in another format. */
#include "runner/commands/export.h"
#include "support/error.h"

static molt_status choose_output(molt_command *command, molt_error *error)
{
    const char *operand = command->operands[1], *flag = command->request.output;
    if (operand && flag)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "the output is named twice, as OUT '%s' and as --output '%s'; give one",
                         operand, flag);
    if (!operand && !flag)
        return error_set(error, MOLT_ERROR_ARGUMENT, "OUT is missing; give it, or --output FILE");
    command->request.output = operand ? operand : flag;
    return MOLT_OK;
}

static molt_status check_paths(const molt_command *command, molt_error *error)
{
    const char *output = command->request.output;
    if (!*output)
        return error_set(error, MOLT_ERROR_ARGUMENT, "%s is empty; - is standard output",
                         command->operands[1] ? "OUT" : "--output");
    if (strcmp(output, "-") == 0)
        return MOLT_OK;
    /* A folder of DNA's files is an input, too. */
    char in_folder[8192];
    const char *slash = strrchr(output, '/'), *dot = strrchr(output, '.');
    snprintf(in_folder, sizeof in_folder, "%s/%s", command->operands[0],
             slash ? slash + 1 : output);
    const bool reads_file = !command->request.input.options.frame;
    if ((reads_file && output_file_is_input(output, command->operands[0])) ||
        output_file_is_input(output, command->request.input.options.nodes_path) ||
        (reads_file && dot && slice_among(slice_of(dot), ".dnag .dnab") &&
         output_file_is_input(output, in_folder)))
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "%s is an input, which molt never replaces; name another file", output);
    return MOLT_OK;
}

/* NULL if none are. */
static const char *wanted_attributes(const molt_command *command)
{
    const struct attribute_rules *rules = command->writer->attribute_rules;
    const char *wanted = command->request.attributes;
    if (!wanted)
        return rules && !rules->only_on_request ? "all" : NULL;
    return strcmp(wanted, "none") == 0 ? NULL : wanted;
}

static molt_status prepare(molt_command *command, molt_error *error)
{
    struct request *request = &command->request;
    request->input.options.result_shows_weights = true;
    if (choose_output(command, error) < 0 ||
        input_check_options(&request->input.options, error) < 0 || check_paths(command, error) < 0)
        return MOLT_ERROR_ARGUMENT;
    if (writer_choose(request->output_format, request->output, &command->writer, error) < 0)
        return MOLT_ERROR_ARGUMENT;
    request->input.options.cuts_at_each_time = command->writer == &gexf_writer;
    if (request->input.options.follow)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "--follow has no use here, since the graph is written only at the end");
    if (wanted_attributes(command) && !command->writer->attribute_rules)
        return error_set(error, MOLT_ERROR_ARGUMENT,
                         "--attributes: the format %s cannot hold any; csv, graphml, gexf and "
                         "nodelink can",
                         command->writer->name);
    return MOLT_OK;
}

static molt_status open_input(const molt_command *command, struct batch_source **source,
                              molt_error *error)
{
    return input_open(command->operands[0], &command->request.input.options, source, error);
}

static molt_status run(molt_command *command, molt_error *error)
{
    struct input_options *options = &command->request.input.options;
    const char *wanted = wanted_attributes(command);
    struct attributes attributes = {.first_counts = options->repeated == REPEATED_FIRST,
                                    .were_asked_for = command->request.attributes};
    options->attributes = wanted ? &attributes : NULL;
    const struct export_request request = {EXPORT_FINAL_GRAPH,
                                           ": the input's final graph, without any times",
                                           open_input, options->attributes, wanted};
    const molt_status status = export_run(command, request, error);
    options->attributes = NULL;
    attributes_release(&attributes);
    return status;
}

const struct command_type convert_command = {"convert", {"IN", "OUT"}, 1, false, prepare, run};
