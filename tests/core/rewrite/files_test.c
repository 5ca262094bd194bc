/* Typed graphs come back whole from each format, and faults in their files are named. */
#include "tests/core/rewrite/modelling.h"
#include "tests/ranks.h"

#include <math.h>

#define RULES                                                                                      \
    "enum Mood { CALM, WILD }\n"                                                                   \
    "node Thing { text: string = 'x'  big: int  real: float  on: bool  mood: Mood  tags: "         \
    "[string]\n"                                                                                   \
    "  parts -> Thing containment opposite one whole  likes -> Thing }\n"                          \
    "node Special extends Thing { type: string }\n"                                                \
    "rule Shape { match a: Thing -parts-> b: Special -parts-> c: Thing -likes-> a -likes-> a\n"    \
    "  where a.big == 9007199254740993 and b.type == '' and c.text == null and c.mood == WILD }\n" \
    "rule Odd { match t: Thing where t.text == ' <a> & \"b\"\\r\\n\\t\\u00e9 ' and t.real == 0.1 " \
    "+ 0.2 and t.on }"

static const char *const suffixes[] = {"xmi", "graphml", "json", "graphml.gz"};
static molt_error error;

static molt_model *sample(void)
{
    molt_model *model = model_of(RULES, NULL);
    const molt_name a = molt_text("a"), b = molt_text("b, \"c\""), c = molt_id(UINT64_MAX),
                    d = molt_id(7);
    molt_model_add_node(model, a, "Thing", NULL);
    molt_model_add_node(model, b, "Special", NULL);
    molt_model_add_node(model, c, "Thing", NULL);
    molt_model_add_node(model, d, "Thing", NULL);
    molt_model_add_edge(model, d, "parts", b, NULL);
    molt_model_add_edge(model, a, "parts", b, NULL); /* which takes it from d */
    molt_model_add_edge(model, c, "whole", b, NULL);
    molt_model_add_edge(model, c, "likes", a, NULL);
    molt_model_add_edge(model, a, "likes", a, NULL);
    molt_model_set(model, a, "big", molt_integer(9007199254740993), NULL);
    molt_model_set(model, a, "tags", molt_string("[\"one two\",\"\",\"\\\"\"]"), NULL);
    molt_model_set(model, a, "real", molt_real(-INFINITY), NULL);
    molt_model_set(model, b, "type", molt_string(""), NULL);
    molt_model_set(model, c, "text", VALUE_NULL, NULL);
    molt_model_set(model, c, "mood", molt_string("WILD"), NULL);
    molt_model_set(model, d, "text", molt_string(" <a> & \"b\"\r\n\té "), NULL);
    molt_model_set(model, d, "real", molt_real(0.1 + 0.2), NULL);
    molt_model_set(model, d, "on", value_boolean(true), NULL);
    return model;
}

static void check_file(const char *path)
{
    molt_model *model = model_of(RULES, NULL);
    molt_value tags = VALUE_NULL, real = VALUE_NULL;
    if (molt_model_read(model, path, &error) < 0)
        ASSERT_CONTAINS(error.message, "no error");
    CU_ASSERT(matches_of(model, "Shape") == 1 && matches_of(model, "Odd") == 1);
    CU_ASSERT(molt_model_count(model, "Thing") == 4 && molt_model_count(model, "parts") == 2);
    CU_ASSERT_FATAL(molt_model_get(model, molt_text("a"), "tags", &tags, NULL) == MOLT_OK);
    CU_ASSERT(molt_model_get(model, molt_id(7), "text", &real, NULL) == MOLT_OK);
    CU_ASSERT_STRING_EQUAL(tags.as.string, "[\"one two\",\"\",\"\\\"\"]");
    CU_ASSERT(molt_model_get(model, molt_text("a"), "real", &real, NULL) == MOLT_OK &&
              real.as.real == -INFINITY);
    molt_model_destroy(model);
}

static molt_status copy_on_ranks(struct cluster *cluster, void *context, molt_error *failure)
{
    const char *const *paths = context;
    struct rank_model part;
    molt_status status = rank_model_open(&part, cluster, paths[0], paths[1], NULL,
                                         (struct matcher_settings){0}, failure);
    if (status >= 0)
        status = molt_model_write(part.model, paths[2], failure);
    rank_model_release(&part);
    return status;
}

static void each_format_holds_everything_on_any_number_of_ranks(void)
{
    molt_model *model = sample();
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        const char *paths[] = {scratch_path("test.rules"),
                               scratch_path(formatted("one.%s", suffixes[i])),
                               scratch_path(formatted("many.%s", suffixes[i]))};
        CU_ASSERT_FATAL(molt_model_write(model, paths[1], &error) == MOLT_OK);
        check_file(paths[1]);
        CU_ASSERT_FATAL(on_ranks(3, copy_on_ranks, paths, &error) == MOLT_OK);
        check_file(paths[2]);
    }
    CU_ASSERT_EQUAL(molt_model_write(model, scratch_path("typed.gml"), &error),
                    MOLT_ERROR_ARGUMENT);
    molt_model_set(model, molt_id(7), "text", molt_string("\a"), NULL);
    CU_ASSERT_EQUAL(molt_model_write(model, scratch_path("bell.xmi"), &error), MOLT_ERROR_INPUT);
    CU_ASSERT_PTR_NULL(file_text(scratch_path("bell.xmi")));
    molt_model_destroy(model);
}

static void deep_and_circular_containment_is_written(void)
{
    const uint64_t count = 1500;
    molt_model *model = model_of(RULES, NULL), *again = model_of(RULES, NULL);
    for (uint64_t node = 0; node < 2 * count; node++)
        if (node < count)
            molt_model_add_node(model, molt_id(node), "Thing", NULL);
        else
            molt_model_add_edge(model, molt_id(node % count), "parts", molt_id((node + 1) % count),
                                NULL);
    CU_ASSERT(molt_model_write(model, scratch_path("deep.xmi"), &error) == MOLT_OK);
    CU_ASSERT(molt_model_read(again, scratch_path("deep.xmi"), &error) == MOLT_OK);
    CU_ASSERT_EQUAL(molt_model_count(again, "parts"), count);
    molt_model_destroy(model);
    molt_model_destroy(again);
}

static void a_graph_without_types_gets_the_first(void)
{
    molt_model *model = model_of("node V { link -> V }", "from,to\nada,bo\nbo,7\n");
    CU_ASSERT(molt_model_count(model, "V") == 3 && molt_model_count(model, "link") == 4);
    molt_model_destroy(model);
}

static void graphml_directions_are_read_as_in_a_plain_graph(void)
{
    static const struct {
        const char *graph, *edge;
        size_t arcs;
    } cases[] = {{"", "", 2},
                 {"edgedefault='directed'", "", 1},
                 {"edgedefault='true'", "", 1},
                 {"edgedefault='false'", "", 2},
                 {"", "directed='directed'", 1},
                 {"", "directed=' true '", 1},
                 {"edgedefault='directed'", "directed='0'", 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        molt_model *model = model_of("node V { link -> V }", NULL);
        const char *text = formatted("<graphml><graph %s><node id='a'/><node id='b'/>"
                                     "<edge source='a' target='b' %s/></graph></graphml>",
                                     cases[i].graph, cases[i].edge);
        CU_ASSERT(molt_model_read(model, scratch_file("arcs.graphml", text), &error) == MOLT_OK);
        CU_ASSERT_EQUAL(molt_model_count(model, "link"), cases[i].arcs);
        molt_model_destroy(model);
    }
}

#define XMI(content) "<m:Thing xmlns:m='urn:x'" content "</m:Thing>"
#define GRAPHML(content)                                                                           \
    "<graphml><key id='t' attr.name='_type'/><graph>\n" content "</graph></graphml>"

static void faults_name_the_file_and_line(void)
{
    static const char *const cases[][2] = {
        {XMI(">\n<parts size='1'/>"), "bad:2: the type Thing has no attribute or reference 'size'"},
        {XMI(" big='1.5'>"), "bad:1: Thing.big is of type int, and cannot hold '1.5'"},
        {XMI(" likes='//@parts.1'><parts/>"),
         "'likes' refers to an object that is not in the file"},
        {XMI(" likes='/ /'>"), "'likes' names one object twice"},
        {XMI("><parts/><parts parts='//@parts.0'/>"), "has a second container"},
        {"<m:Thing xmlns:m='urn:x'><parts>", "truncated"},
        {"<m:Bank xmlns:m='urn:x'/>", "cannot find the metamodel 'urn:x', which the type 'Bank'"},
        {GRAPHML("<node id='a'><data key='t'>Thin</data></node>"),
         "no type 'Thin'; the nearest is 'Thing'"},
        {GRAPHML("<edge source='a' target='b'><data key='t'>likes</data></edge>"),
         "bad:2: this edge leads from a node that"},
        {GRAPHML("<edge source='a' target='b' directed='up'/>"),
         "bad:2: directed=\"up\" says neither directed nor undirected"},
        {"<graphml><key id='t' attr.name='_type'/><graph edgedefault='both'/></graphml>",
         "bad:1: edgedefault=\"both\" says neither"},
        {"[[0],0,[]]\n[[0],0,[]]\n", "bad:2: there is a node '0' already"},
        {"[[0],1,[]]\n", "has no node type with the number 1"},
        {"[[0],0,[]]\n[[1],0,[[[0],3]\n", "bad:2: expected [[id], type"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        molt_model *model = model_of(RULES, NULL);
        CU_ASSERT_EQUAL(molt_model_read(model, scratch_file("bad", cases[i][0]), &error),
                        MOLT_ERROR_INPUT);
        ASSERT_CONTAINS(error.message, cases[i][1]);
        molt_model_destroy(model);
    }
}

int main(void)
{
    static const struct test tests[] = {
        TEST(each_format_holds_everything_on_any_number_of_ranks),
        TEST(deep_and_circular_containment_is_written),
        TEST(a_graph_without_types_gets_the_first),
        TEST(graphml_directions_are_read_as_in_a_plain_graph),
        TEST(faults_name_the_file_and_line),
    };
    return run_tests(tests, COUNT_OF(tests));
}
