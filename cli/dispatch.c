#include "cli/dispatch.h"

#include "support/text.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_COMMANDS = 32
};

static void print_overview(const struct command_set *set, FILE *stream)
{
    fprintf(stream,
            "usage: %s COMMAND [ARGUMENT]...\n\n"
            "Graphs that change, and that choose their own data structures while they run.\n\n",
            set->invocation);
    for (size_t i = 0; i < set->count; i++)
        fprintf(stream, "  %-11s%s\n", set->commands[i].name, set->commands[i].summary);
    fputs("  help       show this text, or a command's flags\n"
          "\n'molt COMMAND --help' lists a command's flags, and 'molt --version' the version.\n"
          "Results go to standard output, messages to standard error.\n"
          "Exit status: 0 done, 1 bad input or a failed run, 2 wrong usage.\n",
          stream);
}

static int run_command(const struct command_set *set, const char *name, char **arguments)
{
    const char *names[MOST_COMMANDS] = {"help", "--help", "--version"};
    for (size_t i = 0; i < set->count; i++) {
        if (strcmp(name, set->commands[i].name) == 0)
            return set->commands[i].run(arguments);
        names[i + 3] = set->commands[i].name;
    }
    return usage_error(NULL, "unknown command '%s'%s", name,
                       text_suggestion(text_nearest(name, names, set->count + 3)).text);
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "help") == 0 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int pick(const struct command_set *set, char **arguments)
{
    if (!arguments[0]) {
        print_overview(set, stderr);
        return EXIT_USAGE;
    }
    if (strcmp(arguments[0], "--version") == 0) {
        printf("molt %s\n", molt_version());
        return EXIT_DONE;
    }
    if (!asks_for_help(arguments[0]))
        return run_command(set, arguments[0], arguments + 1);
    if (arguments[1] && arguments[1][0] != '-' && !asks_for_help(arguments[1]))
        return run_command(set, arguments[1], (char *[]){"--help", NULL});
    print_overview(set, stdout);
    return EXIT_DONE;
}

int dispatch(const struct command_set *set, char **arguments)
{
    /* As failed writes, a closed pipe and a limit on file size leave time to clean up. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    int status = pick(set, arguments);
    /* A reader that has seen enough, as `head` has, is no failure. */
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE && status == EXIT_DONE) {
        fprintf(stderr, "molt: cannot write to standard output: %s\n", strerror(errno));
        return EXIT_FAILED;
    }
    return status;
}
