#include "core/rewrite/match/repeated_search.h"

#include "core/rewrite/match/local_search.h"
#include "support/error.h"

#include <stdlib.h>

/* One application of the rule. */
struct request {
    struct repeated_search *search;
    struct change_tracker *tracker;
    variable_set given;
    variable_set nodes; /* of a match */
    size_t match_bytes;
    uint64_t work, places; /* of its searches at seeds and at matches, and how many those are */
    molt_error *error;
    molt_value values[MOST_VARIABLES];
};

void repeated_search_release(struct repeated_search *search)
{
    subscriber_release(&search->subscriber);
    free(search->seeds.items);
    free(search->matches.bytes);
}

/* How many matches, or changes, can be looked at one by one for the work of a whole search. */
static uint64_t break_even(const struct repeated_search *search)
{
    return search->whole_work / size_max(search->place_work, SEED_WORK);
}

/* False once single places have cost as much as a whole search, as a global search in each does. */
static bool may_search_a_place(struct request *request)
{
    if (request->work <= request->search->whole_work) {
        request->places++;
        request->work++;
        return true;
    }
    request->search->place_work = 2 * request->work / request->places;
    return false;
}

static molt_status run_query(struct request *request, struct query *query)
{
    const molt_status status = local_search_run(request->tracker->matcher, query, request->error);
    request->work += query->work;
    request->tracker->work += 1 + query->work;
    return status;
}

static molt_status plan_query(struct request *request, enum plan_purpose purpose,
                              variable_set given, struct query *query)
{
    return plan_cache_get(request->search->plans, &request->tracker->statistics,
                          (struct plan_goal){purpose, given, .bare = purpose == PURPOSE_LIST},
                          &query->plan, request->error);
}

/* It ends the search when the matches are too many. */
static bool keep_match(void *context, const molt_value *values)
{
    const struct request *request = context;
    struct byte_buffer *matches = &request->search->matches;
    buffer_put(matches, &(uint64_t){variable_count(request->nodes)}, sizeof(uint64_t));
    for (variable_set nodes = request->nodes; nodes;)
        buffer_put(matches, &values[take_first(&nodes)].as, sizeof(uint64_t));
    return !matches->failed &&
           matches->size <= 2 * break_even(request->search) * request->match_bytes;
}

/* At the seed, or everywhere if that is NULL. MOLT_UNCHANGED says that it has given up. */
static molt_status collect_at(struct request *request, const struct seed *seed)
{
    variable_set given = request->given;
    if (seed && !seed_pin(seed, &given, request->values))
        return MOLT_OK;
    struct query query = {.values = request->values};
    molt_status status;
    /* A listing leaves the work of nested searches out of its own, and a count does not. */
    if (seed && request->search->plans->rule->listed->searches &&
        ((status = plan_query(request, PURPOSE_COUNT, given, &query)) < 0 ||
         (status = run_query(request, &query)) < 0 || !query.count))
        return status;
    query.visit = keep_match;
    query.context = request;
    if ((status = plan_query(request, PURPOSE_LIST, given, &query)) >= 0)
        status = run_query(request, &query);
    return status < 0 ? status : query.cut_short ? MOLT_UNCHANGED : MOLT_OK;
}

/* Brings all matches into the search's, or gives up with MOLT_UNCHANGED. */
static molt_status collect(struct request *request)
{
    struct repeated_search *search = request->search;
    struct change_tracker *tracker = request->tracker;
    const struct rule *rule = search->plans->rule;
    molt_status status = MOLT_OK;
    if (!search->subscriber.subscribed) {
        seeds_clear(&search->seeds);
        search->matches.size = search->matches.failed = false;
        status = change_tracker_subscribe(tracker, &search->subscriber, rule, rule->listed,
                                          &search->seeds, request->error);
        return status < 0 ? status : collect_at(request, NULL);
    }
    for (const struct seed *seed; status == MOLT_OK && (seed = seeds_top(&search->seeds));) {
        if (!may_search_a_place(request))
            return MOLT_UNCHANGED;
        if (!seed->route) {
            status = collect_at(request, seed);
            seeds_pop(&search->seeds);
        } else if (!seeds_walk_route(&search->seeds, tracker->matcher->graph,
                                     most_seeds(tracker))) {
            return MOLT_UNCHANGED;
        }
    }
    return status;
}

static int compare_matches(const void *left, const void *right)
{
    const uint64_t *a = left, *b = right;
    for (size_t i = 1; i <= *a; i++)
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    return 0;
}

/* Adds the rows of those nodes, if they are a match. With no ids, only the root matches. */
static molt_status record_one(struct request *request, const uint64_t *ids, struct query *query)
{
    for (variable_set nodes = request->nodes; nodes;)
        request->values[take_first(&nodes)] = ids ? molt_integer((int64_t)*ids++) : VALUE_NULL;
    return run_query(request, query);
}

/* Records each of the matches once, and forgets those that no longer hold. It may give up. */
static molt_status record_collected(struct request *request, struct query *query)
{
    struct matcher *matcher = request->tracker->matcher;
    struct byte_buffer *matches = &request->search->matches;
    const size_t bytes = request->match_bytes, count = matches->size / bytes;
    query->values = request->values;
    molt_status status = plan_query(request, PURPOSE_APPLY, request->given | request->nodes, query);
    if (status < 0)
        return status;
    if (match_table_begin(&matcher->table, query->plan->rule, 1) < 0)
        return error_from_status(request->error, MOLT_ERROR_MEMORY);
    if (!count)
        return record_one(request, NULL, query);
    qsort(matches->bytes, count, bytes, compare_matches);
    matches->size = 0;
    request->work = request->places = 0;
    const uint64_t fresh = matcher->graph->fresh;
    for (size_t i = 0; status >= 0 && i < count; i++) {
        const uint64_t *match = (const uint64_t *)(matches->bytes + i * bytes);
        if (i + 1 < count && !compare_matches(match, matches->bytes + (i + 1) * bytes))
            continue;
        if (!may_search_a_place(request)) {
            matcher->graph->fresh = fresh; /* which the rows so far may have taken names from */
            return MOLT_UNCHANGED;
        }
        const uint64_t before = match_table_matches(&matcher->table, true);
        status = record_one(request, match + 1, query);
        if (match_table_matches(&matcher->table, true) > before) {
            memmove(matches->bytes + matches->size, match, bytes);
            matches->size += bytes;
        }
    }
    return status;
}

/* Records the matches without a search of the whole graph, or returns MOLT_UNCHANGED. */
static molt_status record_few(struct request *request, struct query *query)
{
    struct repeated_search *search = request->search;
    const molt_value *parameters = query->values;
    copy_bytes(request->values, parameters,
               search->plans->rule->results.count * sizeof *parameters);
    molt_status status = collect(request);
    if (status == MOLT_OK)
        status = record_collected(request, query);
    query->values = parameters;
    search->match_count = search->matches.size / request->match_bytes;
    change_tracker_limit(request->tracker, &search->subscriber, break_even(search));
    return status;
}

/* Whether all that the rule does hangs on the matches of one block, which it can listen for. */
static bool can_listen(const struct rule *rule, const struct matcher *matcher)
{
    return !matcher->settings.bsp && rule->listed->pattern.own && !rule->root.changes &&
           !rule->root.pattern.conditions.count;
}

molt_status repeated_search_record(struct repeated_search *search, struct change_tracker *tracker,
                                   variable_set given, struct query *query, molt_error *error)
{
    struct matcher *matcher = tracker->matcher;
    const struct rule *rule = search->plans->rule;
    const struct pattern *pattern = &rule->listed->pattern;
    const uint64_t changes = matcher->graph->changes - search->changes;
    search->changes = matcher->graph->changes;
    struct request request;
    request.search = search;
    request.tracker = tracker;
    request.given = given;
    request.nodes = pattern->own;
    request.match_bytes = (1 + variable_count(pattern->own)) * sizeof(uint64_t);
    request.work = request.places = 0;
    request.error = error;
    molt_status status =
        subscriber_note_parameters(&search->subscriber, rule->listed, query->values);
    if (status == MOLT_UNCHANGED && can_listen(rule, matcher) &&
        search->match_count + changes < break_even(search)) {
        if ((status = record_few(&request, query)) == MOLT_OK)
            return status;
    } else {
        status = error_from_status(error, status);
    }
    change_tracker_unsubscribe(tracker, &search->subscriber);
    if (status < 0 || (status = plan_query(&request, PURPOSE_APPLY, given, query)) < 0 ||
        (status = matcher_run(matcher, query, error)) < 0)
        return status;
    search->whole_work = query->work;
    search->place_work -= search->place_work / 2; /* so that single places are tried again */
    tracker->work += 1 + query->work;
    search->match_count = match_table_matches(&matcher->table, true);
    return MOLT_OK;
}
