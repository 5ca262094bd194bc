#include "cli/help.h"

#include "support/common.h"

#include <molt/options.h>

#include <stdio.h>
#include <string.h>

enum {
    HELP_COLUMN = 24,
    HELP_WIDTH = 80
};

/* The term, and beside it the text, wrapped. */
static void print_help_row(const char *term, const char *text)
{
    int column = printf("  %s", term);
    bool wrap = column >= HELP_COLUMN;
    for (const char *word = text; *word; word += strspn(word, " ")) {
        int length = (int)strcspn(word, " ");
        if (wrap || column + 1 + length > HELP_WIDTH) {
            putchar('\n');
            column = 0;
            wrap = false;
        }
        column +=
            printf("%*s%.*s", column < HELP_COLUMN ? HELP_COLUMN - column : 1, "", length, word);
        word += length;
    }
    putchar('\n');
}

struct help_list {
    const char *prefix;  /* of each name */
    const char *heading; /* the last that was printed */
    const struct usage *usage;
};

static void print_entry(const molt_description *entry, void *context)
{
    struct help_list *list = context;
    if (strcmp(entry->heading, list->heading) != 0)
        printf("\n%s:\n", entry->heading);
    list->heading = entry->heading;
    char term[HELP_WIDTH];
    snprintf(term, sizeof term, "%s%s%s%s", entry->parent ? "  " : list->prefix, entry->name,
             entry->value ? " " : "", entry->value ? entry->value : "");
    print_help_row(term, entry->help);
}

static void print_flag(const molt_description *flag, void *context)
{
    const struct usage *usage = ((const struct help_list *)context)->usage;
    for (size_t i = 0; i < COUNT_OF(usage->refused) && usage->refused[i]; i++)
        if (strcmp(flag->name, usage->refused[i]) == 0)
            return;
    print_entry(flag, context);
}

void print_help(const struct usage *usage)
{
    printf("usage: molt %s%s%s\n\n%s", usage->command, *usage->synopsis ? " " : "", usage->synopsis,
           usage->description);
    molt_describe(usage->command, print_flag, &(struct help_list){"--", "", usage}, NULL);
    for (size_t i = 0; i < COUNT_OF(usage->lists) && usage->lists[i]; i++)
        molt_describe(usage->lists[i], print_entry, &(struct help_list){"", "", usage}, NULL);
    if (usage->epilogue)
        printf("\n%s", usage->epilogue);
}
