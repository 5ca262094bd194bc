/* The texts of each subcommand's help. Its flags and its work are the library's. */
#include "cli/commands.h"

#include "cli/invoke.h"

int command_analyze(char **arguments)
{
    static const struct usage usage = {
        .command = "analyze",
        .synopsis = "INPUT [FLAG]...",
        .description =
            "Reads an edge list, plain or gzipped (- is standard input), and prints a CSV row\n"
            "of metrics for each batch. Without --every or --batch there is one row.\n",
        .lists = {"metrics"},
        .epilogue = "Examples:\n"
                    "  molt analyze messages.csv --every 1d --window 7d\n"
                    "  molt analyze edges.txt.gz --directed --metrics degree --out results\n",
    };
    return invoke(&usage, ON_SIGNAL_STOP, arguments);
}

int command_run(char **arguments)
{
    static const struct usage usage = {
        .command = "run",
        .synopsis = "EXPERIMENT.json [FLAG]...",
        .description =
            "Runs the experiment that a JSON config describes, and prints a CSV row of metrics\n"
            "for each batch. Flags override the config, which docs/experiments.md explains:\n\n"
            "  {\"version\": 1,\n"
            "   \"graph\": {\"generator\": \"random\", \"nodes\": 1000, \"edges\": 5000},\n"
            "   \"batches\": {\"generator\": \"random\", \"count\": 10, \"add_edges\": 500},\n"
            "   \"metrics\": [\"degree\", \"clustering\"]}\n",
        .lists = {"generators", "metrics"},
        .epilogue = "Keys of \"adaptation\": start, after_batch, objective, memory_limit, and "
                    "policy, which is\n"
                    "payback (the default), window or schedule; the last two have settings under "
                    "their names.\n"
                    "With \"compare\", several set-ups run in turn, and a table of their time and "
                    "memory takes\n"
                    "the place of the rows; --out then writes comparison.json and metrics.csv.\n\n"
                    "Examples:\n"
                    "  molt run experiments/haase8.json --set adaptation.window.size=3\n"
                    "  molt run experiments/haase1.json --set adaptation.schedule.5=hash\n"
                    "  molt run experiments/haase1.json --set compare=five_ways\n"
                    "  molt run experiments/compare.json --out results\n",
    };
    return invoke(&usage, ON_SIGNAL_STOP, arguments);
}

int command_compute(char **arguments)
{
    static const struct usage usage = {
        .command = "compute",
        .synopsis = "PROGRAM INPUT [FLAG]...",
        .description =
            "Runs a vertex program on a graph file (- is standard input), and prints a row of\n"
            "node,value for each node. One that is not reached has inf.\n",
        .lists = {"programs"},
        .epilogue = "Examples:\n"
                    "  molt compute sssp roads.csv --directed --source Oslo\n"
                    "  molt compute wcc edges.txt --watch --output components.csv\n",
    };
    return invoke(&usage, ON_SIGNAL_STOP, arguments);
}

int command_transform(char **arguments)
{
    static const struct usage usage = {
        .command = "transform",
        .synopsis = "RULES [INPUT] [FLAG]...",
        .description =
            "Runs a unit or rule of a .rules or .henshin file on a graph, which starts empty\n"
            "without INPUT, and prints a summary in JSON. A unit that fails is a result.\n",
        .epilogue =
            "Examples:\n"
            "  molt transform experiments/rules/sierpinski.rules --unit Level --param n=10\n"
            "  molt transform bank.henshin bank.xmi --unit createAccount \\\n"
            "      --param client=Alice --param accountId=5 --output result.xmi\n",
    };
    return invoke(&usage, ON_SIGNAL_STOP, arguments);
}

int command_match(char **arguments)
{
    static const struct usage usage = {
        .command = "match",
        .synopsis = "RULES INPUT [FLAG]...",
        .description =
            "Prints a row of CSV for each match of a rule, symmetric ones included, with its\n"
            "nodes and their attributes. It changes nothing.\n",
        .epilogue =
            "Example:\n"
            "  molt match experiments/rules/ropes.rules edges.txt --rule ForRope3 --count\n",
    };
    return invoke(&usage, ON_SIGNAL_STOP, arguments);
}

int command_convert(char **arguments)
{
    static const struct usage usage = {
        .command = "convert",
        .synopsis = "IN [OUT] [FLAG]...",
        .description =
            "Reads the graph in IN and writes it to OUT or --output; - is standard input or "
            "output.\n"
            "A stream becomes its final graph. What the new format cannot hold is reported.\n",
        .lists = {"writers"},
        .refused = {"follow", "lateness"},
        .epilogue = "Examples:\n"
                    "  molt convert friends.gml friends.graphml\n"
                    "  molt convert edges.txt.gz --directed --to mtx --output -\n"
                    "  molt convert messages.csv last-week.csv.gz --every 1d --window 7d\n",
    };
    return invoke(&usage, ON_SIGNAL_STOP, arguments);
}

int command_generate(char **arguments)
{
    static const struct usage usage = {
        .command = "generate",
        .synopsis = "GENERATOR [FLAG]...",
        .description =
            "Writes a generated graph. A GENERATOR is a name from the lists below, with its\n"
            "parameters after a colon: random:nodes=1000,edges=5000. In a stream the time is\n"
            "the batch's number, from 0 for the initial graph; analyze it with --every 1.\n",
        .lists = {"generators", "writers"},
        .epilogue = "Examples:\n"
                    "  molt generate grid:rows=30,columns=40 --output grid.graphml\n"
                    "  molt generate rmat:scale=16 --directed --seed 7 --output rmat.mtx.gz\n"
                    "  molt generate ring:nodes=100 --batch random:add_edges=20,remove_edges=5 \\\n"
                    "      --batches 50 | molt analyze - --every 1\n",
    };
    return invoke(&usage, ON_SIGNAL_STOP, arguments);
}

int command_recommend(char **arguments)
{
    static const struct usage usage = {
        .command = "recommend",
        .synopsis = "PROFILE.json [FLAG]...",
        .description =
            "Ranks configurations for the accesses in a saved profile, which --out DIR\n"
            "writes as DIR/profile.json. The last line is the best SPEC, for --backends\n"
            "or --start.\n",
    };
    return invoke(&usage, ON_SIGNAL_DIE, arguments);
}

int command_calibrate(char **arguments)
{
    static const struct usage usage = {
        .command = "calibrate",
        .synopsis = "[FLAG]...",
        .description =
            "Measures what each access costs on each backend on this machine. It takes under a\n"
            "minute, and the machine should be otherwise idle. With no --output, the table goes\n"
            "to your cache folder, where the other commands find it by themselves. Where PAPI\n"
            "finds hardware counters, the table also holds each access's cycles and misses.\n",
    };
    return invoke(&usage, ON_SIGNAL_DIE, arguments);
}

int command_backends(char **arguments)
{
    static const struct usage usage = {
        .command = "backends",
        .synopsis = "",
        .description =
            "Lists the backends, the list types that each can serve, and the defaults.\n",
        .epilogue =
            "A SPEC, for --start and --backends, is one backend for every list that it can serve\n"
            "(array), or settings by list type (local_edges=sorted,global_edges=derived).\n"
            "local_edges=array:128:indexed means array below 128 elements and indexed from there.\n"
            "local_in and local_out follow local_edges unless they are set.\n",
    };
    return invoke(&usage, ON_SIGNAL_DIE, arguments);
}
