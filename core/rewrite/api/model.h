/* The inside of a model: a rulebook, a typed graph, and what runs the one on the other. */
#ifndef MOLT_CORE_REWRITE_API_MODEL_H
#define MOLT_CORE_REWRITE_API_MODEL_H

#include "core/rewrite/api/rule_file.h"
#include "core/rewrite/units/interpreter.h"

struct molt_model {
    struct rulebook book;
    struct cluster alone;
    struct typed_graph graph;
    bool owns_store;
    struct rule_runner runner;
    struct unit_interpreter interpreter;
    uint64_t seed;

    molt_transformation result;
    molt_binding results[MOST_VARIABLES];
};

/* Reads the rules. The model has no graph until model_attach. */
molt_status model_open(molt_model **model, const struct rule_file *rules, struct notes notes,
                       molt_error *error);

/* The store is directed and empty. It, and the cluster unless that is NULL, outlive the model. */
molt_status model_attach(molt_model *model, molt_graph *store, struct cluster *cluster,
                         struct matcher_settings settings, molt_error *error);

/* For a model that is attached and new. Fails with MOLT_ERROR_ARGUMENT. */
molt_status model_spread(molt_model *model, struct cluster *cluster);

/* Sets up the interpreter. Fails with MOLT_ERROR_ARGUMENT on what the book does not have. */
molt_status model_begin(molt_model *model, const char *unit, const molt_binding *arguments,
                        size_t argument_count, uint64_t repeats, molt_error *error);

/* Of the run so far. */
const molt_transformation *model_result(molt_model *model);

#endif
