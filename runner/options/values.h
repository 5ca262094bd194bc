/* Reads the values of options that are more than a text or a whole number. Each is a row's `set`.
 */
#ifndef MOLT_RUNNER_OPTIONS_VALUES_H
#define MOLT_RUNNER_OPTIONS_VALUES_H

#include "runner/options/request.h"

typedef molt_status option_setter(struct request *request, const char *name, const char *value,
                                  molt_error *error);

option_setter set_input_option, set_objective, set_memory_limit, set_program_number, add_override,
    add_parameter, add_metamodel, set_semantics, set_engine, set_ranking_option;

#endif
