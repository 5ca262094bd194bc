#include "support/json.h"

#include "support/c_locale.h"
#include "support/error.h"
#include "support/output_file.h"
#include "support/text.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_KEYS = 10000 /* in one object; the search for a repeated key is quadratic */
};

/*
 * cJSON keeps no positions and accepts more than JSON does. So a second pass walks its tree and the
 * text side by side: keys, strings and numbers come in the same order in both.
 */
struct scan {
    const char *name, *start, *at, *end;
    molt_error *error;
};

static molt_status fail_at(const struct scan *scan, const char *where, const char *cause)
{
    size_t line = 1, column = 1;
    for (const char *at = scan->start; at < where; at++) {
        if (*at == '\n' || (*at == '\r' && (at + 1 == scan->end || at[1] != '\n'))) {
            line++;
            column = 1;
        } else if ((*at & 0xc0) != 0x80) {
            column++;
        }
    }
    return error_set(scan->error, MOLT_ERROR_INPUT, "%s:%zu:%zu: %s", scan->name, line, column,
                     cause);
}

/* Roughly: brackets in strings count too. */
static ptrdiff_t depth_at(const struct scan *scan)
{
    ptrdiff_t depth = 0;
    for (const char *at = scan->start; at < scan->at; at++)
        depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
    return depth;
}

static bool is_one_of(const struct scan *scan, const char *characters)
{
    return scan->at < scan->end && *scan->at && strchr(characters, *scan->at);
}

static size_t skip(struct scan *scan, const char *characters)
{
    const char *from = scan->at;
    while (is_one_of(scan, characters))
        scan->at++;
    return (size_t)(scan->at - from);
}

static const char *next_token(struct scan *scan)
{
    while (scan->at < scan->end && !is_one_of(scan, "\"-0123456789"))
        scan->at++;
    return scan->at;
}

static molt_status check_string(struct scan *scan)
{
    for (scan->at = next_token(scan) + 1; *scan->at != '"'; scan->at++) {
        if ((unsigned char)*scan->at < ' ')
            return fail_at(scan, scan->at, "a line end or control character inside a string");
        if (scan->end - scan->at >= 6 && memcmp(scan->at, "\\u0000", 6) == 0)
            return fail_at(scan, scan->at, "a string cannot hold \\u0000");
        scan->at += *scan->at == '\\';
    }
    scan->at++;
    return MOLT_OK;
}

static molt_status check_number(struct scan *scan, cJSON *item)
{
    const char *token = next_token(scan);
    skip(scan, "-");
    bool leading_zero = is_one_of(scan, "0");
    size_t digits = skip(scan, "0123456789");
    if (!digits || (leading_zero && digits > 1) || (skip(scan, ".") && !skip(scan, "0123456789")))
        return fail_at(scan, token, "not a number as JSON spells them");
    skip(scan, "eE+-0123456789");
    if (!isfinite(item->valuedouble))
        return fail_at(scan, token, "the number is too large");
    size_t length = (size_t)(scan->at - token);
    if (!(item->valuestring = cJSON_malloc(length + 1)))
        return error_from_status(scan->error, MOLT_ERROR_MEMORY);
    memcpy(item->valuestring, token, length);
    item->valuestring[length] = '\0';
    return MOLT_OK;
}

static molt_status check_key(struct scan *scan, const cJSON *object, const cJSON *member,
                             size_t index)
{
    const char *token = next_token(scan);
    if (index >= MOST_KEYS)
        return fail_at(scan, token, "too many keys in one object");
    if (json_member(object, member->string) == member)
        return check_string(scan);
    char cause[160];
    snprintf(cause, sizeof cause, "the key \"%.100s\" appears twice", member->string);
    return fail_at(scan, token, cause);
}

static molt_status check_item(struct scan *scan, cJSON *item)
{
    if (cJSON_IsString(item))
        return check_string(scan);
    if (cJSON_IsNumber(item))
        return check_number(scan, item);
    molt_status status = MOLT_OK;
    size_t index = 0;
    for (cJSON *child = item->child; child && status == MOLT_OK; child = child->next) {
        if (cJSON_IsObject(item))
            status = check_key(scan, item, child, index++);
        if (status == MOLT_OK)
            status = check_item(scan, child);
    }
    return status;
}

molt_status json_parse(const char *name, const char *text, size_t length, cJSON **root,
                       molt_error *error)
{
    *root = NULL;
    size_t mark = length >= 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    struct scan scan = {name, text + mark, text + mark, text + length, error};
    if (skip(&scan, " \t\r\n") == length - mark)
        return fail_at(&scan, scan.start, "expected JSON, found nothing");

    errno = 0;
    cJSON *tree = c_json_parse(scan.start, length - mark, &scan.at, false);
    if (!tree && errno == ENOMEM)
        return error_from_status(error, MOLT_ERROR_MEMORY);
    if (!tree && depth_at(&scan) >= CJSON_NESTING_LIMIT)
        return fail_at(&scan, scan.at, "this is nested deeper than the limit of 1000");
    if (!tree)
        return fail_at(&scan, scan.at,
                       "not valid JSON; look for a missing or extra comma, quote or bracket");
    skip(&scan, " \t\r\n");
    molt_status status = MOLT_OK;
    if (scan.at < scan.end)
        status = fail_at(&scan, scan.at, "text after the end of the JSON value");
    scan.at = scan.start;
    if (status == MOLT_OK)
        status = check_item(&scan, tree);
    if (status == MOLT_OK)
        *root = tree;
    else
        cJSON_Delete(tree);
    return status;
}

/* Searching from the root on a fault spares every getter from carrying a path. */
static bool find_path(const cJSON *from, const cJSON *item, char *path, size_t capacity)
{
    if (from == item)
        return true;
    size_t used = strlen(path), index = 0;
    for (const cJSON *child = from->child; child; child = child->next, index++) {
        if (cJSON_IsObject(from))
            text_append(path, capacity, "%s%s", used ? "." : "", child->string);
        else
            text_append(path, capacity, "[%zu]", index);
        if (find_path(child, item, path, capacity))
            return true;
        path[used] = '\0';
    }
    return false;
}

bool json_fail(struct json_reader *reader, const cJSON *item, const char *format, ...)
{
    if (reader->status < 0)
        return false;
    char path[256] = "";
    find_path(reader->root, item, path, sizeof path);
    molt_error cause;
    va_list arguments;
    va_start(arguments, format);
    c_vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    reader->status = error_set(reader->error, MOLT_ERROR_INPUT, "%s: %s%s%s", reader->name, path,
                               *path ? ": " : "", cause.message);
    return false;
}

static bool fail_expecting(struct json_reader *reader, const cJSON *item, const char *wanted)
{
    if (cJSON_IsString(item))
        return json_fail(reader, item, "expected %s, found the string \"%.60s\"", wanted,
                         item->valuestring);
    if (cJSON_IsNumber(item))
        return json_fail(reader, item, "expected %s, found %.15g", wanted, item->valuedouble);
    const char *found = cJSON_IsObject(item)  ? "an object"
                        : cJSON_IsArray(item) ? "an array"
                        : cJSON_IsTrue(item)  ? "true"
                        : cJSON_IsFalse(item) ? "false"
                                              : "null";
    return json_fail(reader, item, "expected %s, found %s", wanted, found);
}

static bool expect(struct json_reader *reader, const cJSON *item, bool holds, const char *wanted)
{
    return item && (holds || fail_expecting(reader, item, wanted));
}

/* The index of `word`, or `count` after a fault that names the nearest and all the choices. */
static size_t choose(struct json_reader *reader, const cJSON *item, const char *what,
                     const char *word, const char *const *choices, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(word, choices[i]) == 0)
            return i;
    char all[512] = "";
    for (size_t i = 0; i < count; i++)
        text_append(all, sizeof all, "%s%s", i ? ", " : "", choices[i]);
    const char *nearest = text_nearest(word, choices, count);
    if (nearest)
        json_fail(reader, item, "unknown %s \"%.60s\"; did you mean \"%s\"? (valid: %s)", what,
                  word, nearest, all);
    else
        json_fail(reader, item, "unknown %s \"%.60s\" (valid: %s)", what, word, all);
    return count;
}

const cJSON *json_member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

const cJSON *json_required(struct json_reader *reader, const cJSON *object, const char *key)
{
    const cJSON *member = json_member(object, key);
    if (!member && json_object(reader, object, NULL, 0))
        json_fail(reader, object, "the key \"%s\" is missing", key);
    return member;
}

bool json_object(struct json_reader *reader, const cJSON *item, const char *const *keys,
                 size_t count)
{
    if (!expect(reader, item, cJSON_IsObject(item), "an object"))
        return false;
    for (const cJSON *member = item->child; keys && member; member = member->next)
        if (choose(reader, member, "key", member->string, keys, count) == count)
            return false;
    return true;
}

bool json_array(struct json_reader *reader, const cJSON *item)
{
    return expect(reader, item, cJSON_IsArray(item), "an array");
}

bool json_bool(struct json_reader *reader, const cJSON *item, bool fallback)
{
    return expect(reader, item, cJSON_IsBool(item), "true or false") ? cJSON_IsTrue(item) != 0
                                                                     : fallback;
}

const char *json_string(struct json_reader *reader, const cJSON *item, const char *fallback)
{
    return expect(reader, item, cJSON_IsString(item), "a string") ? item->valuestring : fallback;
}

double json_number(struct json_reader *reader, const cJSON *item, double least, double most,
                   double fallback)
{
    if (!expect(reader, item, cJSON_IsNumber(item), "a number"))
        return fallback;
    if (item->valuedouble >= least && item->valuedouble <= most)
        return item->valuedouble;
    char wanted[96];
    c_snprintf(wanted, sizeof wanted, "a number from %.15g to %.15g", least, most);
    fail_expecting(reader, item, wanted);
    return fallback;
}

static bool exact_integer(const cJSON *number, uint64_t *value)
{
    const char *spelling = number->valuestring;
    if (spelling && !spelling[strspn(spelling, "0123456789")]) {
        errno = 0;
        *value = strtoull(spelling, NULL, 10);
        return errno == 0;
    }
    double rounded = number->valuedouble;
    if (rounded < 0 || rounded >= 0x1p53 || rounded != floor(rounded))
        return false;
    *value = (uint64_t)rounded;
    return true;
}

uint64_t json_integer(struct json_reader *reader, const cJSON *item, uint64_t least, uint64_t most,
                      uint64_t fallback)
{
    if (!expect(reader, item, cJSON_IsNumber(item), "a whole number"))
        return fallback;
    uint64_t value;
    if (exact_integer(item, &value) && value >= least && value <= most)
        return value;
    char wanted[96];
    snprintf(wanted, sizeof wanted, "a whole number from %" PRIu64 " to %" PRIu64, least, most);
    fail_expecting(reader, item, wanted);
    return fallback;
}

size_t json_choice(struct json_reader *reader, const cJSON *item, const char *const *choices,
                   size_t count, size_t fallback)
{
    const char *word = json_string(reader, item, NULL);
    size_t index = word ? choose(reader, item, "value", word, choices, count) : count;
    return index < count ? index : fallback;
}

cJSON *json_begin(struct json_builder *builder)
{
    builder->root = cJSON_CreateObject();
    builder->status = builder->root ? MOLT_OK : MOLT_ERROR_MEMORY;
    return builder->root;
}

static cJSON *add(struct json_builder *builder, cJSON *parent, const char *key, cJSON *item)
{
    if (builder->status == MOLT_OK) {
        if (key ? cJSON_AddItemToObject(parent, key, item) : cJSON_AddItemToArray(parent, item))
            return item;
        builder->status = MOLT_ERROR_MEMORY;
    }
    cJSON_Delete(item);
    return NULL;
}

cJSON *json_add_object(struct json_builder *builder, cJSON *parent, const char *key)
{
    return add(builder, parent, key, cJSON_CreateObject());
}

cJSON *json_add_array(struct json_builder *builder, cJSON *parent, const char *key)
{
    return add(builder, parent, key, cJSON_CreateArray());
}

void json_add_bool(struct json_builder *builder, cJSON *parent, const char *key, bool value)
{
    add(builder, parent, key, cJSON_CreateBool(value));
}

void json_add_string(struct json_builder *builder, cJSON *parent, const char *key,
                     const char *value)
{
    add(builder, parent, key, cJSON_CreateString(value));
}

void json_add_integer(struct json_builder *builder, cJSON *parent, const char *key, uint64_t value)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, value);
    add(builder, parent, key, cJSON_CreateRaw(digits));
}

void json_add_raw(struct json_builder *builder, cJSON *parent, const char *key, const char *text)
{
    add(builder, parent, key, cJSON_CreateRaw(text));
}

void json_add_number(struct json_builder *builder, cJSON *parent, const char *key, double value)
{
    if (!isfinite(value) && builder->status == MOLT_OK)
        builder->status = MOLT_ERROR_ARGUMENT;
    add(builder, parent, key, cJSON_CreateNumber(isfinite(value) ? value : 0));
}

void json_add_members(struct json_builder *builder, cJSON *parent, const cJSON *object)
{
    for (const cJSON *member = object ? object->child : NULL; member; member = member->next)
        add(builder, parent, member->string, cJSON_Duplicate(member, true));
}

molt_status json_write(struct json_builder *builder, FILE *stream, const char *name,
                       molt_error *error)
{
    char *text = builder->status == MOLT_OK ? c_json_print(builder->root, true) : NULL;
    cJSON_Delete(builder->root);
    builder->root = NULL;
    if (builder->status == MOLT_ERROR_ARGUMENT)
        return error_set(error, builder->status, "cannot write %s: a number is not finite", name);
    if (!text)
        return error_set(error, MOLT_ERROR_MEMORY, "cannot write %s: out of memory", name);
    fputs(text, stream);
    fputc('\n', stream);
    cJSON_free(text);
    return MOLT_OK;
}

molt_status json_save(struct json_builder *builder, const char *path, molt_error *error)
{
    if (strcmp(path, "-") == 0)
        return json_write(builder, stdout, path, error);
    struct output_file file;
    molt_status status = output_file_open(&file, path, OUTPUT_MAKE_FOLDERS, error);
    if (status >= 0)
        status = json_write(builder, file.stream, path, error);
    if (status >= 0)
        status = output_file_commit(&file, error);
    output_file_discard(&file);
    cJSON_Delete(builder->root);
    builder->root = NULL;
    return status;
}
