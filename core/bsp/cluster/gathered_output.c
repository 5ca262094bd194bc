#include "core/bsp/cluster/gathered_output.h"

#include "support/error.h"

#include <stdlib.h>

enum {
    PIECES_IN_A_ROUND = 4096
};

static molt_status write_some(FILE *stream, piece_writer *write, void *context, molt_error *error)
{
    molt_status status = MOLT_OK;
    for (size_t i = 0; status == MOLT_OK && i < PIECES_IN_A_ROUND; i++)
        status = write(context, stream, error);
    return status == MOLT_OK && ferror(stream) ? MOLT_UNCHANGED : status;
}

static molt_status send_some(struct byte_buffer *buffer, piece_writer *write, void *context,
                             molt_error *error)
{
    char *text = NULL;
    size_t bytes = 0;
    FILE *stream = open_memstream(&text, &bytes);
    if (!stream)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    molt_status status = write_some(stream, write, context, error);
    bool failed = ferror(stream);
    if (fclose(stream) != 0 || failed)
        status = error_from_status(error, MOLT_ERROR_MEMORY);
    buffer_put(buffer, text, text ? bytes : 0);
    free(text);
    return status;
}

molt_status gathered_output_write(struct cluster *cluster, FILE *stream, piece_writer *write,
                                  void *context, struct stop *stop, molt_error *error)
{
    molt_status status = MOLT_OK;
    for (bool busy = true; busy;) {
        if (stop_poll(stop))
            return error_from_status(error, MOLT_ERROR_STOPPED);
        if (status == MOLT_OK)
            status = cluster->rank ? send_some(cluster->outgoing, write, context, error)
                                   : write_some(stream, write, context, error);
        busy = status == MOLT_OK;
        molt_status traded =
            status < 0 ? status : error_from_status(error, cluster_exchange(cluster, &busy));
        if (traded < 0)
            return traded;
        for (unsigned rank = 1; !cluster->rank && rank < cluster->size; rank++)
            if (cluster->incoming[rank].size)
                fwrite(cluster->incoming[rank].bytes, 1, cluster->incoming[rank].size, stream);
    }
    return MOLT_OK;
}
