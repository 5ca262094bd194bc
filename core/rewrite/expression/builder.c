#include "core/rewrite/expression/builder.h"

#include "support/c_locale.h"
#include "support/error.h"
#include "support/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

molt_status builder_run(struct builder *builder, void (*work)(void *context), void *context,
                        molt_error *error)
{
    const struct builder outer = *builder;
    jmp_buf escape;
    builder->escape = &escape;
    builder->error = error;
    builder->status = MOLT_OK;
    if (setjmp(escape) == 0)
        work(context);
    molt_status status = builder->status;
    *builder = (struct builder){builder->arena, outer.place, outer.depth,
                                outer.escape,   MOLT_OK,     outer.error};
    return status;
}

static _Noreturn void leave(struct builder *builder, molt_status status)
{
    builder->status = status;
    longjmp(*builder->escape, 1);
}

void builder_check(struct builder *builder, molt_status status)
{
    if (status < 0)
        leave(builder, status);
}

void builder_fail(struct builder *builder, const char *format, ...)
{
    molt_error cause;
    va_list arguments;
    va_start(arguments, format);
    c_vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    struct place place = builder->place;
    char numbers[48] = "";
    if (place.line)
        text_append(numbers, sizeof numbers, ":%" PRIu64, place.line);
    if (place.column)
        text_append(numbers, sizeof numbers, ":%" PRIu64, place.column);
    leave(builder,
          error_set(builder->error, MOLT_ERROR_INPUT, "%s%s%s%s", place.file ? place.file : "",
                    numbers, place.file ? ": " : "", cause.message));
}

static const char *name_at(const void *items, size_t index, size_t item_bytes)
{
    return *(const char *const *)((const char *)items + index * item_bytes);
}

unsigned find_named(const void *items, size_t count, size_t item_bytes, const char *name)
{
    for (unsigned i = 0; i < count; i++)
        if (name_at(items, i, item_bytes) && strcmp(name_at(items, i, item_bytes), name) == 0)
            return i;
    return NOT_FOUND;
}

const char *nearest_named(const void *items, size_t count, size_t item_bytes, const char *name)
{
    const char *nearest = NULL;
    for (size_t i = 0; i < count; i++) {
        const char *pair[] = {name_at(items, i, item_bytes), nearest};
        if (pair[0] && *pair[0])
            nearest = text_nearest(name, pair, 2);
    }
    return nearest;
}

void builder_fail_unknown(struct builder *builder, const char *kind, const char *name,
                          const void *names, size_t count, size_t stride)
{
    builder_fail(builder, "unknown %s '%s'%s", kind, name,
                 text_suggestion(nearest_named(names, count, stride, name)).text);
}

void builder_descend(struct builder *builder)
{
    if (++builder->depth > BUILDER_DEPTH_LIMIT)
        builder_fail(builder, "this is nested deeper than the limit of %d", BUILDER_DEPTH_LIMIT);
}

void builder_ascend(struct builder *builder)
{
    builder->depth--;
}

void *builder_allocate(struct builder *builder, size_t bytes)
{
    void *memory = arena_allocate(&builder->arena, bytes);
    if (!memory)
        leave(builder, error_from_status(builder->error, MOLT_ERROR_MEMORY));
    return memory;
}

const char *builder_text(struct builder *builder, struct slice text)
{
    return memcpy(builder_allocate(builder, slice_length(text) + 1), text.start,
                  slice_length(text));
}

const char *builder_join(struct builder *builder, const char *first, const char *second)
{
    size_t bytes = strlen(first) + strlen(second) + 1;
    char *joined = builder_allocate(builder, bytes);
    snprintf(joined, bytes, "%s%s", first, second);
    return joined;
}

/* An array has room for the next power of two. */
void *builder_append(struct builder *builder, void *array, size_t *count, size_t item_bytes)
{
    char *items;
    memcpy(&items, array, sizeof items);
    if (!(*count & (*count - 1))) {
        char *moved = builder_allocate(builder, size_max(2 * *count, 1) * item_bytes);
        if (*count)
            memcpy(moved, items, *count * item_bytes);
        memcpy(array, &moved, sizeof moved);
        items = moved;
    }
    return memset(items + (*count)++ * item_bytes, 0, item_bytes);
}
