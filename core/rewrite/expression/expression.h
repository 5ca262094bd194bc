/* Expressions over numbered variables. Evaluating one cannot fail, unless memory runs out. */
#ifndef MOLT_CORE_REWRITE_EXPRESSION_EXPRESSION_H
#define MOLT_CORE_REWRITE_EXPRESSION_EXPRESSION_H

#include "core/rewrite/expression/builder.h"
#include "core/rewrite/expression/value.h"

enum {
    MOST_VARIABLES = 128
};

__extension__ typedef unsigned __int128 variable_set;

static inline variable_set only(unsigned variable)
{
    return (variable_set)1 << variable;
}

static inline variable_set variables_below(size_t count)
{
    return count < MOST_VARIABLES ? only((unsigned)count) - 1 : ~(variable_set)0;
}

/* Removes the least member of a set that has one, and returns it. */
static inline unsigned take_first(variable_set *set)
{
    uint64_t low = (uint64_t)*set;
    int first = low ? __builtin_ctzll(low) : 64 + __builtin_ctzll((uint64_t)(*set >> 64));
    *set &= *set - 1;
    return (unsigned)first;
}

static inline unsigned variable_count(variable_set set)
{
    unsigned count = 0; /* sets are small, and a portable popcount is a call */
    for (; set; set &= set - 1)
        count++;
    return count;
}

enum expression_kind {
    EXPRESSION_CONSTANT,
    EXPRESSION_VARIABLE,
    EXPRESSION_NOT,
    EXPRESSION_NEGATE,
    EXPRESSION_AND,
    EXPRESSION_OR,
    EXPRESSION_CHOOSE,
    EXPRESSION_COMPARE,
    EXPRESSION_ADD,
    EXPRESSION_SUBTRACT,
    EXPRESSION_MULTIPLY,
    EXPRESSION_DIVIDE,
    EXPRESSION_REMAINDER,
    EXPRESSION_CALL
};

struct expression {
    enum expression_kind kind;
    unsigned detail; /* the variable, the orders that compare as true, or the function */
    unsigned depth;
    molt_value constant;
    const struct expression *operands[3];
    variable_set reads;
};

#define ORDERS_UNEQUAL (ORDER_LESS | ORDER_GREATER | ORDER_NONE)

struct function {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
};

extern const struct function expression_functions[];
extern const size_t expression_function_count;

const struct expression *expression_constant(struct builder *builder, molt_value value);
const struct expression *expression_variable(struct builder *builder, unsigned variable);

/* Operands that the kind does not take are NULL. */
const struct expression *expression_of(struct builder *builder, enum expression_kind kind,
                                       unsigned detail, const struct expression *first,
                                       const struct expression *second,
                                       const struct expression *third);

static inline const struct expression *expression_not(struct builder *builder,
                                                      const struct expression *operand)
{
    return expression_of(builder, EXPRESSION_NOT, 0, operand, NULL, NULL);
}

static inline const struct expression *expression_compare(struct builder *builder, unsigned orders,
                                                          const struct expression *left,
                                                          const struct expression *right)
{
    return expression_of(builder, EXPRESSION_COMPARE, orders, left, right, NULL);
}

/* Where the strings go that an evaluation makes. */
struct scratch {
    struct arena arena;
    bool failed;
};

molt_value expression_compute(const struct expression *expression, const molt_value *variables,
                              struct scratch *scratch);

static inline molt_value evaluate(const struct expression *expression, const molt_value *variables,
                                  struct scratch *scratch)
{
    return expression->kind == EXPRESSION_VARIABLE
               ? variables[expression->detail]
               : expression_compute(expression, variables, scratch);
}

/* EXPRESSION_ADD to EXPRESSION_REMAINDER on numbers. Integers that overflow become reals. */
molt_value number_combine(enum expression_kind kind, molt_value a, molt_value b);

#endif
