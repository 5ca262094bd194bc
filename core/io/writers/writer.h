/*
 * The formats that graphs are written in. A new one is a file that defines a `struct writer`, and a
 * line in writer.c. A writer notes whatever of the graph its format cannot hold.
 */
#ifndef MOLT_CORE_IO_WRITERS_WRITER_H
#define MOLT_CORE_IO_WRITERS_WRITER_H

#include "core/io/text/output.h"
#include "core/io/writers/snapshot.h"
#include "support/text.h"

struct writer {
    const char *name;     /* for --to */
    const char *suffixes; /* without dots, parted by spaces */
    const char *help;
    enum snapshot_edges listing;
    molt_status (*write)(const struct snapshot *graph, const struct output *output,
                         molt_error *error);
    const struct attribute_rules *attribute_rules; /* NULL if the format has no attributes */
};

extern const struct writer csv_writer, graphml_writer, gexf_writer, node_link_writer,
    matrix_market_writer, giraph_writer;

/* NULL past the end. */
const struct writer *writer_at(size_t index);

/*
 * The writer of that name or, for NULL, the one that the path's suffix calls for, which is CSV
 * where there is no suffix. Fails with MOLT_ERROR_ARGUMENT.
 */
molt_status writer_choose(const char *name, const char *path, const struct writer **writer,
                          molt_error *error);

/* A graph to write, and what goes with it. */
struct written_graph {
    const molt_graph *graph;
    const struct attributes *attributes; /* NULL for none */
    const char *wanted;                  /* which of them: "all", or names parted by commas */
    const struct history *history; /* for GEXF: that of which the graph is the union, or NULL */
    struct stop *stop;
};

/*
 * Fails with MOLT_ERROR_MEMORY or MOLT_ERROR_STOPPED, with MOLT_ERROR_INPUT on a name or weight
 * that has no spelling, and with MOLT_ERROR_ARGUMENT if a wanted attribute is not there.
 */
molt_status writer_write(const struct writer *writer, struct written_graph written,
                         const struct output *output, molt_error *error);

/* The rest is for writers. */

/* Whether to write the node or edge with that index: no write has failed, and nobody says stop. */
static inline bool writing_goes_on(const struct snapshot *graph, FILE *stream, size_t index)
{
    return !ferror(stream) && !stop_poll_at(graph->stop, index) && !stop_is_heard(graph->stop);
}

/* A short spelling that reads back as exactly this finite number, in every locale. */
struct short_text weight_text(double weight);

enum {
    ID_TEXT_BYTES = 21
};

/* Spells a number at the end of `digits`, and returns where it starts. */
const char *id_text(uint64_t id, char digits[ID_TEXT_BYTES]);

/* Writes an integer name itself, and passes any other to `write_text`. */
void write_name(FILE *stream, molt_name name, void (*write_text)(FILE *stream, const char *text));

/* Fails with MOLT_ERROR_INPUT. */
molt_status check_names_for_xml(const struct snapshot *graph, molt_error *error);

void write_json_text(FILE *stream, const char *text);

/* Notes "`what`: COUNT", unless the count is 0. */
void note_count(const struct output *output, size_t count, const char *what);

#endif
