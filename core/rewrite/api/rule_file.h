/* Reading a file of rules, in the rule language or as a Henshin module. */
#ifndef MOLT_CORE_REWRITE_API_RULE_FILE_H
#define MOLT_CORE_REWRITE_API_RULE_FILE_H

#include "core/rewrite/rules/rulebook.h"

enum {
    MOST_METAMODEL_PATHS = 32
};

/* It owns nothing that it points to. */
struct rule_file {
    const char *path;
    molt_semantics semantics;
    const char *metamodel_paths[MOST_METAMODEL_PATHS]; /* .ecore files, or folders of them */
    size_t metamodel_path_count;
    const char *plain_edge_type; /* as the rulebook has it */
};

/* Whether it fails or not, the caller releases the builder's arena. The book must not move. */
molt_status rule_file_read(struct rulebook *book, const struct rule_file *file, struct notes notes,
                           molt_error *error);

#endif
