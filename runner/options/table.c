/*
 * An option is one row here. That row makes it a flag of the command, a name for molt_options_set,
 * and a line of help and of the man page. The options that read and cut an input are rows of
 * core/io/stream/options.c, which configs read too, and are drawn in from there.
 *
 * Each call has a list of rows, which may take in shared lists. A name can mean different things to
 * different calls, as "batch" does, which is why values are read only once the call is known.
 */
#include "runner/options/table.h"

#include "core/io/stream/options.h"
#include "recommender/costs/calibration.h"
#include "runner/options/values.h"
#include "support/thread_pool.h"

#include <string.h>

#define AT(member) offsetof(struct request, member)

static const struct option threads[] = {
    {"threads", "N", "use at most N threads; without it, one for each available core",
     .integer = AT(run.threads), .least = 1, .most = THREAD_POOL_MOST_WORKERS},
    {0},
};

static const struct option running[] = {
    {.heading = "Running (with none of these, the graph profiles itself and swaps its backends)"},
    {"start", "SPEC",
     "adapt, starting from SPEC: one backend ('array'), or settings by list type "
     "('local_edges=sorted,global_edges=derived'); see 'molt backends'",
     .text = AT(run.start)},
    {"backends", "SPEC", "fix the backends, and never swap", .text = AT(run.backends)},
    {"profile", NULL,
     "count every access exactly, for profile.json, and show the processor's counters",
     .on = AT(run.profile)},
    {"objective", "NAME", "what adapting aims for: time (the default), memory or balanced",
     .on = AT(run.has_objective), .set = set_objective},
    {"memory-limit", "SIZE",
     "keep the graph within SIZE, such as 512M or 2GiB, or fail where no backends can",
     .set = set_memory_limit},
    {"costs", "FILE",
     "price backends by this table from 'molt calibrate'; without it, by your own table if you "
     "have made one, or else the built-in one",
     .text = AT(run.costs)},
    {.rows = threads},
    {"seed", "N", "the seed of generated graphs and batches", .integer = AT(run.seed),
     .on = AT(run.has_seed)},
    {"out", "DIR",
     "also write report.html, summary.json, profile.json, swaps.json and CSV tables there, "
     "with the processor's counters where PAPI finds any; 'molt recommend' reads profile.json",
     .text = AT(run.out)},
    {"quiet", NULL, "print only errors and warnings on standard error", .on = AT(caller.quiet)},
    {0},
};

static const struct option checkpoints[] = {
    {"checkpoint", "DIR", "save the work there, so that it survives a crash",
     .text = AT(checkpoints.folder)},
    {"checkpoint-every", "N", "save after every N steps (default 10)",
     .integer = AT(checkpoints.every), .least = 1},
    {"resume", NULL, "go on from the newest whole checkpoint, or start where there is none",
     .on = AT(checkpoints.resume)},
    {0},
};

static const struct option analyze[] = {
    {.heading = "Batches and metrics", .input = INPUT_PART_CUTTING},
    {"metrics", "A,B", "which of the metrics below to compute", .text = AT(metrics)},
    {"recompute", NULL, "compute them anew for each batch; the results are the same",
     .on = AT(recompute)},
    {"weighted", NULL, "let pagerank and communities use the weights of edges", .on = AT(weighted)},
    {"node-series", "FILE", "write each node's values in each batch there, as CSV",
     .text = AT(node_series)},
    {"top", "K",
     "with --node-series: only the nodes that are among a batch's K highest in some value",
     .integer = AT(top), .least = 1},
    {.heading = "Input", .input = INPUT_PART_READING},
    {.rows = running},
    {0},
};

static const struct option run[] = {
    {"set", "KEY=VALUE",
     "change the config, as in graph.nodes=5000 or metrics[0]=degree; VALUE is JSON or a "
     "bare string, and null removes the key; may be repeated",
     .set = add_override},
    {.rows = running},
    {0},
};

static const struct option program[] = {
    {.heading = "The program"},
    {"source", "ID", "where bfs and sssp start", .text = AT(program.settings.source)},
    {"target", "ID", "where bfs stops", .text = AT(program.settings.target)},
    {"iterations", "N", "of pagerank and cdlp (default 20)", .on = AT(has_iterations),
     .integer = AT(program.settings.iterations), .most = UINT32_MAX},
    {"damping", "X", "of pagerank (default 0.85)", .on = AT(has_damping),
     .set = set_program_number},
    {"tolerance", "X", "pagerank runs until the ranks move by less than X in sum",
     .on = AT(has_tolerance), .set = set_program_number},
    {"weighted", NULL, "let pagerank use the weights of edges", .on = AT(weighted)},
    {"superstep-limit", "N", "halt after N supersteps, settled or not",
     .integer = AT(program.superstep_limit), .least = 1},
    {0},
};

static const struct option compute[] = {
    {.rows = program},
    {"output", "FILE", "write the values there, in one step", .text = AT(output)},
    {"watch", NULL, "keep running, and write the values anew whenever INPUT has changed",
     .on = AT(watch)},
    {.rows = checkpoints},
    {.heading = "Input", .input = INPUT_PART_READING},
    {.rows = running},
    {0},
};

static const struct option search[] = {
    {"param", "K=V", "give a parameter its value; a node goes by its name", .set = add_parameter},
    {"metamodel", "PATH", "an .ecore file, or a folder of them; may be given several times",
     .set = add_metamodel},
    {"semantics", "NAME", "interpreter (the default) or giraph, as in Henshin",
     .set = set_semantics},
    {"engine", "NAME", "local (the default) backtracks; bsp sends partial matches as messages",
     .on = AT(has_engine), .set = set_engine},
    {"segments", "N", "cut a BSP search into N parts; without it, as many as memory calls for",
     .integer = AT(rules.matcher.segments), .least = 1, .most = UINT32_MAX},
    {"stairs", "N", "start each part over N supersteps, to lower the peak",
     .integer = AT(rules.matcher.stairs), .least = 1, .most = MOST_STAIRS},
    {"explain", NULL, "print each rule's search plan on standard error", .on = AT(explains)},
    {.heading = "Input that has no types", .input = INPUT_PART_READING},
    {"edge-type", "NAME", "the type of its edges (default: the first that fits)",
     .text = AT(rules.file.plain_edge_type)},
    {.rows = running},
    {0},
};

static const struct option transform[] = {
    {.heading = "The transformation"},
    {"unit", "NAME", "the unit or rule to run", .text = AT(rules.unit)},
    {"repeat", "N", "run it N times, or until it fails", .integer = AT(rules.repeats)},
    {"step-limit", "N", "fail rather than try more than N rules; an empty round counts as one",
     .integer = AT(rules.step_limit), .least = 1},
    {"output", "FILE", "write .xmi, .graphml, .json (Giraph's lines) or .csv (the nodes)",
     .text = AT(output)},
    {.rows = checkpoints},
    {.rows = search},
    {0},
};

static const struct option match[] = {
    {.heading = "The search"},
    {"rule", "NAME", "the rule whose matches are wanted", .text = AT(rules.unit)},
    {"count", NULL, "print only their number", .on = AT(counts_matches)},
    {.rows = search},
    {0},
};

static const struct option writing[] = {
    {"to", "FORMAT", "one of the formats below (default: by the suffix; csv if it has none)",
     .text = AT(output_format)},
    {"quiet", NULL, "print only errors, warnings, and what the format cannot hold",
     .on = AT(caller.quiet)},
    {0},
};

static const struct option convert[] = {
    {.heading = "Output"},
    {"output", "FILE", "where to write, in place of OUT", .text = AT(output)},
    {"attributes", "LIST",
     "those of nodes and edges to write: all, none, or names with commas (default: all; none in "
     "CSV)",
     .text = AT(attributes)},
    {.rows = writing},
    {.heading = "Input", .input = INPUT_PART_READING},
    {.heading = "Streams, of which GEXF gets every batch, and other formats the last",
     .input = INPUT_PART_CUTTING},
    {0},
};

static const struct option generator[] = {
    {"directed", NULL, "make a directed graph", .on = AT(generate.directed)},
    {"seed", "N", "the same seed gives the same file (default 1)", .integer = AT(run.seed)},
    {"batch", "GENERATOR", "change the graph by batches, and write a CSV stream of them",
     .text = AT(generate.batch)},
    {"batches", "N", "how many (default 1)", .integer = AT(generate.batches), .least = 1,
     .most = UINT64_C(1) << 53},
    {0},
};

static const struct option generate[] = {
    {.rows = generator},
    {"final", NULL, "write only the graph after the last batch, in any format",
     .on = AT(generate.final)},
    {"output", "FILE", "where to write (default: standard output)", .text = AT(output)},
    {.rows = writing},
    {0},
};

static const struct option recommend[] = {
    {.heading = "What to rank by"},
    {"objective", "NAME", "time (the default), memory or balanced", .on = AT(run.has_objective),
     .set = set_objective},
    {"category", "NAME", "one cost alone: time, memory, time_complexity or memory_complexity",
     .on = AT(recommend.by_category), .set = set_ranking_option},
    {"weights", "LIST", "a weighted sum of positions in categories, as time=5,memory=2",
     .on = AT(recommend.by_weights), .set = set_ranking_option},
    {"memory-limit", "SIZE", "leave out what is estimated to need more, as 512M or 2GiB",
     .set = set_ranking_option},
    {.heading = "Which accesses (all of them, unless narrowed)"},
    {"caller", "NAME", "those of one kind of update, metric or rule",
     .text = AT(recommend.part.caller)},
    {"batch", "N", "those of one batch; 0 is the initial graph", .on = AT(recommend.part.one_batch),
     .integer = AT(recommend.part.batch)},
    {"run", "N", "those of one run, counting from 1", .integer = AT(recommend.part.run),
     .least = 1},
    {.heading = "Costs"},
    {"costs", "FILE", "a table from `molt calibrate`, on any machine", .text = AT(run.costs)},
    {"aggregate", "NAME", "of a cost's samples: median (the default), min, mean or max",
     .set = set_ranking_option},
    {"bucket", "NAME", "between two measured sizes: interpolated (the default), lower or upper",
     .set = set_ranking_option},
    {.heading = "Output"},
    {"top", "N", "how many configurations to list (5)", .integer = AT(recommend.top), .least = 1,
     .most = RANKING_MOST},
    {"quiet", NULL, "print only the best SPEC", .on = AT(caller.quiet)},
    {0},
};

static const struct option calibrate[] = {
    {"output", "FILE", "write the table here, for --costs; - is standard output",
     .text = AT(output)},
    {"extend", NULL, "add samples to the table that is there", .on = AT(extend)},
    {"samples", "N", "how often to measure each cost (3)", .integer = AT(samples), .least = 1,
     .most = CALIBRATION_MOST_ROUNDS},
    {"quick", NULL, "a rough table in a moment, from small lists only", .on = AT(quick)},
    {"as-source", NULL, "write C, to replace the built-in table", .on = AT(as_source)},
    {"quiet", NULL, "print nothing but errors", .on = AT(caller.quiet)},
    {0},
};

static const struct option quiet[] = {
    {.heading = "Messages"},
    {"quiet", NULL, "pass on no notes", .on = AT(caller.quiet)},
    {0},
};

static const struct option file_stream[] = {
    {.heading = "Input", .input = INPUT_PART_READING},
    {.heading = "Batches", .input = INPUT_PART_CUTTING},
    {.rows = quiet},
    {0},
};

static const struct option column_stream[] = {
    {.heading = "Input", .input = INPUT_PART_WITHOUT_A_FILE},
    {.rows = quiet},
    {0},
};

static const struct option generated_stream[] = {{.rows = generator}, {.rows = quiet}, {0}};
static const struct option compute_values[] = {
    {.rows = program}, {.rows = threads}, {.rows = quiet}, {0}};
static const struct option none[] = {{0}};

static const struct {
    const char *name;
    const struct option *rows;
} calls[] = {
    {"analyze", analyze},
    {"run", run},
    {"compute", compute},
    {"transform", transform},
    {"match", match},
    {"convert", convert},
    {"generate", generate},
    {"recommend", recommend},
    {"calibrate", calibrate},
    {"backends", none},
    {"molt_read_graph", file_stream},
    {"molt_write_graph", writing},
    {"molt_stream_open", file_stream},
    {"molt_stream_generate", generated_stream},
    {"molt_stream_from_columns", column_stream},
    {"molt_compute", compute_values},
    {"molt_rank_profile", recommend},
};

const char *option_table_call(size_t index)
{
    return index < COUNT_OF(calls) ? calls[index].name : NULL;
}

struct listing {
    struct option *options;
    size_t count;
    const char *heading;
};

static void list_option(struct listing *listing, struct option option)
{
    option.heading = listing->heading;
    if (listing->count < MOST_OPTIONS)
        listing->options[listing->count++] = option;
}

static void list_input_options(struct listing *listing, enum input_part part)
{
    for (size_t i = 0; i < input_option_count; i++) {
        const struct input_option *option = &input_option_table[i];
        if (part == INPUT_PART_WITHOUT_A_FILE
                ? option->needs_no_file
                : option->cuts_batches == (part == INPUT_PART_CUTTING))
            list_option(listing, (struct option){option->name, option->placeholder, option->help,
                                                 .set = set_input_option});
    }
}

static void list_rows(struct listing *listing, const struct option *row)
{
    for (; row->name || row->heading || row->rows; row++) {
        if (row->heading)
            listing->heading = row->heading;
        if (row->name)
            list_option(listing, *row);
        if (row->rows)
            list_rows(listing, row->rows);
        if (row->input)
            list_input_options(listing, row->input);
    }
}

bool option_table_list(const char *call, struct option options[MOST_OPTIONS], size_t *count)
{
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        if (strcmp(call, calls[i].name) != 0)
            continue;
        struct listing listing = {options, 0, "Flags"};
        list_rows(&listing, calls[i].rows);
        *count = listing.count;
        return true;
    }
    return false;
}
