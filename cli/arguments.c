#include "cli/arguments.h"

#include "support/common.h"
#include "support/error.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>

/* The search of a command's flags for one name. */
struct flag_search {
    char name[64];
    const char *nearest;
    bool found;
    const char *value; /* what help calls the flag's value; NULL where it takes none */
};

static void consider_flag(const molt_description *flag, void *context)
{
    struct flag_search *search = context;
    if (strcmp(search->name, flag->name) == 0) {
        search->found = true;
        search->value = flag->value;
    }
    search->nearest = text_nearest(search->name, (const char *[]){search->nearest, flag->name}, 2);
}

static molt_status find_flag(const char *command, const char *argument, struct flag_search *search,
                             molt_error *error)
{
    *search = (struct flag_search){0};
    const char *start = argument + strspn(argument, "-");
    snprintf(search->name, sizeof search->name, "%.*s", (int)strcspn(start, "="), start);
    search->nearest = text_nearest(search->name, (const char *[]){"help"}, 1);
    molt_status status = molt_describe(command, consider_flag, search, error);
    if (status < 0 || (search->found && start == argument + 2))
        return status;
    if (!search->nearest)
        return error_set(error, MOLT_ERROR_ARGUMENT, "unknown flag '%.*s'",
                         (int)strcspn(argument, "="), argument);
    return error_set(error, MOLT_ERROR_ARGUMENT, "unknown flag '%.*s'; did you mean '--%s'?",
                     (int)strcspn(argument, "="), argument, search->nearest);
}

/* Takes the flag at `**cursor`, and moves on to its value if that is an argument of its own. */
static molt_status take_flag(const char *command, char ***cursor, molt_options *options,
                             struct arguments_read *read, molt_error *error)
{
    struct flag_search flag;
    molt_status status = find_flag(command, **cursor, &flag, error);
    if (status < 0)
        return status;
    const char *value = strchr(**cursor, '='), *next = (*cursor)[1];
    if (value && !flag.value)
        return error_set(error, MOLT_ERROR_ARGUMENT, "--%s takes no value", flag.name);
    if (value)
        value++;
    else if (flag.value && next && strncmp(next, "--", 2) != 0)
        value = *++*cursor;
    read->quiet |= strcmp(flag.name, "quiet") == 0;
    return molt_options_set(options, flag.name, value, error);
}

molt_status parse_arguments(const char *command, char **arguments, molt_options *options,
                            struct arguments_read *read, molt_error *error)
{
    *read = (struct arguments_read){0};
    molt_status status = MOLT_OK;
    for (bool flags_ended = false; status == MOLT_OK && *arguments; arguments++) {
        const char *argument = *arguments;
        if (flags_ended || argument[0] != '-' || !argument[1]) {
            if (read->operand_count < COUNT_OF(read->operands))
                read->operands[read->operand_count++] = argument;
        } else if (strcmp(argument, "--") == 0) {
            flags_ended = true;
        } else {
            status = take_flag(command, &arguments, options, read, error);
        }
    }
    return status;
}

bool arguments_ask_for_help(char **arguments)
{
    for (; *arguments && strcmp(*arguments, "--") != 0; arguments++)
        if (strcmp(*arguments, "--help") == 0 || strcmp(*arguments, "-h") == 0)
            return true;
    return false;
}
