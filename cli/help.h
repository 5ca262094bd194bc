/* A subcommand's help: its own texts around the flags and lists that the library describes. */
#ifndef MOLT_CLI_HELP_H
#define MOLT_CLI_HELP_H

struct usage {
    const char *command;
    const char *synopsis;    /* what follows its name */
    const char *description; /* whole lines, printed above the flags */
    const char *lists[2];    /* topics of molt_describe, printed below them */
    const char *refused[2];  /* flags left out: it knows them only to say why it refuses them */
    const char *epilogue;    /* whole lines, printed last; may be NULL */
};

void print_help(const struct usage *usage);

#endif
