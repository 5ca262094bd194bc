/* The one call of <molt/mpi.h> that needs the runner. Only the MPI library has it. */
#include "core/mpi/ranks.h"
#include "runner/commands/command.h"

molt_status molt_command_spread(molt_command *command, molt_cluster *cluster)
{
    if (!command->type->runs_on_ranks || command->has_run || command->request.input.options.frame)
        return MOLT_ERROR_ARGUMENT;
    command->cluster = &cluster->cluster;
    return MOLT_OK;
}
