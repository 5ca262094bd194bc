/*
 * Building types, rules and plans. All that is built lies in one arena, so the first fault can
 * leave the work from any depth with nothing to clean up.
 */
#ifndef MOLT_CORE_REWRITE_EXPRESSION_BUILDER_H
#define MOLT_CORE_REWRITE_EXPRESSION_BUILDER_H

#include "core/io/text/slice.h"
#include "support/arena.h"

#include <molt/status.h>
#include <setjmp.h>

enum {
    BUILDER_DEPTH_LIMIT = 200 /* on the nesting of expressions, patterns and statements */
};

struct place {
    const char *file;
    uint64_t line, column; /* 0 where unknown */
};

/* All zeros is ready. Its owner releases the arena. */
struct builder {
    struct arena arena;
    struct place place; /* that a fault is reported at */
    unsigned depth;
    jmp_buf *escape;
    molt_status status;
    molt_error *error;
};

/* Calls `work`, within which alone the functions below may be used. It returns the fault, if any.
 * Calls may nest. */
molt_status builder_run(struct builder *builder, void (*work)(void *context), void *context,
                        molt_error *error);

/* Leaves the work with MOLT_ERROR_INPUT and "FILE:LINE:COLUMN: message". */
__attribute__((format(printf, 2, 3))) _Noreturn void builder_fail(struct builder *builder,
                                                                  const char *format, ...);

/* Fails with "unknown KIND 'name'", and the nearest of `count` names that lie `stride` bytes apart.
 */
_Noreturn void builder_fail_unknown(struct builder *builder, const char *kind, const char *name,
                                    const void *names, size_t count, size_t stride);

/* Leaves the work if `status` is a failure, whose message is in the builder's error already. */
void builder_check(struct builder *builder, molt_status status);

/* Around each level of a recursion. */
void builder_descend(struct builder *builder);
void builder_ascend(struct builder *builder);

/* Zeroed. */
void *builder_allocate(struct builder *builder, size_t bytes);
const char *builder_text(struct builder *builder, struct slice text);
const char *builder_join(struct builder *builder, const char *first, const char *second);

void *builder_append(struct builder *builder, void *array, size_t *count, size_t item_bytes);

/* An array that APPEND can grow, which moves it. All zeros is empty. */
#define LIST_OF(type)                                                                              \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count;                                                                              \
    }

/* A pointer to a new, zeroed item at the end of a list. */
#define APPEND(builder, list)                                                                      \
    ((__typeof__((list).items))builder_append(builder, &(list).items, &(list).count,               \
                                              sizeof(__typeof__(*(list).items))))

/* The index of an item of a list. */
#define INDEX_IN(list, item) ((unsigned)((item) - (list).items))

#define FOR_EACH(item, list)                                                                       \
    for (__typeof__(*(list).items) *(item) = (list).items;                                         \
         (item) && (item) < (list).items + (list).count; (item)++)

/* Among items that begin with their name, the index of the first with this one, or else NOT_FOUND.
 */
#define FIND_NAMED(list, name) find_named((list).items, (list).count, sizeof *(list).items, name)
#define FAIL_UNKNOWN(builder, kind, name, list)                                                    \
    builder_fail_unknown(builder, kind, name, (list).items, (list).count, sizeof *(list).items)
#define NEAREST_NAMED(list, name)                                                                  \
    nearest_named((list).items, (list).count, sizeof *(list).items, name)
#define NOT_FOUND UINT32_MAX
unsigned find_named(const void *items, size_t count, size_t item_bytes, const char *name);

/* NULL where no item has a name that is near. */
const char *nearest_named(const void *items, size_t count, size_t item_bytes, const char *name);

#endif
