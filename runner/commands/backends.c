/* molt backends: the backends, the list types that each can serve, and the defaults. */
#include "datastructures/configuration.h"
#include "runner/commands/command.h"

static void print_backend(FILE *stream, unsigned tag)
{
    fprintf(stream, "%-11s %s\n%-11s serves", backends[tag]->name, backends[tag]->summary, "");
    for (unsigned type = 0; type < LIST_TYPES; type++)
        if (backend_serves(tag, type))
            fprintf(stream, " %s", list_type_names[type]);
    fputs(backend_carries_values(tag) ? "; carries " EDGE_VALUES_NAME "\n" : "\n", stream);
}

static molt_status run(molt_command *command, molt_error *error)
{
    (void)error;
    for (unsigned tag = 0; tag < BACKEND_COUNT; tag++)
        print_backend(command->output, tag);
    fprintf(command->output, "%-11s %s\n%-11s serves " EDGE_TYPE_NAME ", under rules\n",
            edge_type_form_name(EDGE_TYPES_SINGLE),
            "a column of 4 bytes a node, for lists of mostly one element", "");
    fputs("\ndefaults:\n", command->output);
    struct configuration standard = configuration_default();
    for (unsigned type = 0; type < LIST_TYPES; type++)
        fprintf(command->output, "  %s=%s\n", list_type_names[type],
                layout_format(&standard.layouts[type]).text);
    fprintf(command->output, "  " EDGE_VALUES_NAME "=%s (or %s, which goes with any backend)\n",
            value_store_name(VALUES_INLINE), value_store_name(VALUES_TABLE));
    fprintf(command->output, "  " EDGE_TYPE_NAME "=%s (or %s, under rules)\n",
            edge_type_form_name(EDGE_TYPES_LISTS), edge_type_form_name(EDGE_TYPES_SINGLE));
    return MOLT_OK;
}

const struct command_type backends_command = {"backends", .run = run};
