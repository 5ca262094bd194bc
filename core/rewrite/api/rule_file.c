#include "core/rewrite/api/rule_file.h"

#include "core/rewrite/henshin/module.h"
#include "core/rewrite/language/language_reader.h"
#include "support/c_locale.h"
#include "support/error.h"
#include "support/hash.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

struct reading {
    struct rulebook *book;
    const struct rule_file *file;
    struct text_reader text;
    struct byte_buffer content;
};

static void note_metamodel_paths(struct rulebook *book, const struct rule_file *file)
{
    struct builder *builder = &book->builder;
    for (size_t i = 0; i < file->metamodel_path_count; i++) {
        const char *path = file->metamodel_paths[i];
        if (access(path, R_OK) != 0)
            builder_check(builder,
                          error_set(builder->error, MOLT_ERROR_INPUT,
                                    "cannot read the metamodel %s: %s", path, c_strerror(errno)));
        *APPEND(builder, book->metamodel_paths) = builder_text(builder, slice_of(path));
    }
}

static void note_plain_edge_type(struct rulebook *book, const char *name)
{
    struct builder *builder = &book->builder;
    if (FIND_NAMED(book->schema.references, name) == NOT_FOUND)
        builder_check(
            builder,
            error_set(builder->error, MOLT_ERROR_ARGUMENT, "%s has no edge type '%s'%s", book->path,
                      name, text_suggestion(NEAREST_NAMED(book->schema.references, name)).text));
    book->plain_edge_type = builder_text(builder, slice_of(name));
}

static void read_book(void *context)
{
    struct reading *reading = context;
    struct rulebook *book = reading->book;
    struct builder *builder = &book->builder;
    book->path = builder_text(builder, slice_of(reading->file->path));
    builder->place.file = book->path;
    schema_init(&book->schema, builder, reading->file->semantics);
    note_metamodel_paths(book, reading->file);

    struct slice line;
    molt_status status;
    text_pin(&reading->text);
    while ((status = text_next_line(&reading->text, &line, builder->error)) == MOLT_OK) {
        buffer_put(&reading->content, line.start, slice_length(line));
        buffer_put(&reading->content, "\n", 1);
    }
    builder_check(builder, status);
    text_rewind(&reading->text);
    buffer_put(&reading->content, "", 1);
    if (reading->content.failed)
        builder_check(builder, error_from_status(builder->error, MOLT_ERROR_MEMORY));
    const char *text = reading->content.bytes;
    book->fingerprint = hash_bytes(text, reading->content.size);
    if (text[strspn(text, " \t\n")] == '<')
        henshin_read(book, &reading->text);
    else
        language_read(book, text);
    ecore_end_imports(book);
    FOR_EACH (unit, book->units) {
        if (reading->file->semantics == MOLT_GIRAPH) {
            unit->strict = unit->needs_nested_match = true;
            unit->rolls_back = false;
        }
        unit->may_fail |= unit->kind == UNIT_RULE && unit->needs_nested_match;
    }
    rulebook_foresee_failures(book);
    if (reading->file->plain_edge_type)
        note_plain_edge_type(book, reading->file->plain_edge_type);
}

molt_status rule_file_read(struct rulebook *book, const struct rule_file *file, struct notes notes,
                           molt_error *error)
{
    struct reading reading = {book, .file = file};
    *book = (struct rulebook){0};
    molt_status status = text_open(&reading.text, file->path, NULL, &notes, error);
    if (status >= 0)
        status = builder_run(&book->builder, read_book, &reading, error);
    text_close(&reading.text);
    free(reading.content.bytes);
    return status;
}
