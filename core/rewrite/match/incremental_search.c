#include "core/rewrite/match/incremental_search.h"

#include "support/error.h"

enum {
    LEAST_BOOKMARKED_WORK = 2 * SEED_WORK /* a shorter search is as quickly done again */
};

/* One call for a match. */
struct request {
    struct incremental_search *search;
    struct change_tracker *tracker;
    variable_set given;
    molt_value *values;
    uint64_t work;
    molt_error *error;
};

void incremental_search_release(struct incremental_search *search)
{
    subscriber_release(&search->subscriber);
    agenda_release(&search->agenda);
    bookmarks_release(&search->bookmarks);
}

struct keeper {
    struct byte_buffer *kept;
    variable_set nodes;
};

static bool keep_match(void *context, const molt_value *values)
{
    const struct keeper *keeper = context;
    for (variable_set nodes = keeper->nodes; nodes;)
        buffer_put(keeper->kept, &values[take_first(&nodes)].as, sizeof(uint64_t));
    return !keeper->kept->failed;
}

/* Keeps the first few matches at both seeds, of which either may be NULL. */
static molt_status search_at(struct request *request, const struct seed *outer,
                             const struct seed *seed, struct byte_buffer *kept, struct query *query)
{
    struct plan_cache *plans = request->search->plans;
    struct plan_goal goal = {PURPOSE_FIND, .given = request->given};
    struct keeper keeper = {kept, plans->rule->root.pattern.own};
    *query = (struct query){.values = request->values, .visit = keep_match, .context = &keeper};
    molt_status status = MOLT_OK;
    if ((!outer || seed_pin(outer, &goal.given, request->values)) &&
        (!seed || seed_pin(seed, &goal.given, request->values)) &&
        (status = plan_cache_get(plans, &request->tracker->statistics, goal, &query->plan,
                                 request->error)) >= 0)
        status = matcher_run(request->tracker->matcher, query, request->error);
    query->context = NULL;
    if (status >= 0 && kept->failed)
        status = error_from_status(request->error, MOLT_ERROR_MEMORY);
    if (status < 0)
        kept->size = kept->failed = false;
    request->search->is_fresh = query->count != 0;
    request->work += query->work;
    request->tracker->work += 1 + query->work;
    return status;
}

static bool turn_to(struct request *request, const struct seed *seed)
{
    struct incremental_search *search = request->search;
    return search->subscriber.subscribed &&
           bookmarks_turn_to(&search->bookmarks, &search->subscriber,
                             request->tracker->matcher->graph, seed);
}

/* Bookmarks go all at once: when the history that they need ends, or they outgrow the graph. */
static struct bookmark *find_bookmark(struct request *request, const struct seed *seed)
{
    struct incremental_search *search = request->search;
    if (!search->bookmarks.by_place.count)
        return NULL;
    const size_t match_bytes =
        variable_count(search->plans->rule->root.pattern.own) * sizeof(uint64_t);
    if (!search->subscriber.keeps_history ||
        search->bookmarks.bytes > most_seed_work(request->tracker) * match_bytes) {
        search->subscriber.keeps_history = false;
        bookmarks_release(&search->bookmarks);
        return NULL;
    }
    return turn_to(request, seed) ? bookmarks_find(&search->bookmarks) : NULL;
}

static molt_status leave_bookmark(struct request *request, const struct seed *seed,
                                  const struct query *query)
{
    struct incremental_search *search = request->search;
    if (query->work < LEAST_BOOKMARKED_WORK || !turn_to(request, seed))
        return MOLT_OK;
    struct bookmark *bookmark =
        bookmarks_add(&search->bookmarks, &search->subscriber, &search->agenda.kept);
    if (!bookmark)
        return error_from_status(request->error, MOLT_ERROR_MEMORY);
    bookmark->seed = seed ? *seed : (struct seed){0};
    bookmark->work = query->work;
    bookmark->agenda.searches_all = query->cut_short;
    return MOLT_OK;
}

static molt_status find_proposer(struct request *request, struct bookmark *bookmark);

/* Works on the top seed, or on all if there is none. MOLT_UNCHANGED says that this is done with. */
static molt_status search_top(struct request *request, struct bookmark *bookmark,
                              const struct seed *seed)
{
    struct query query;
    molt_status status;
    if (bookmark) {
        status = search_at(request, bookmark->seed.trigger ? &bookmark->seed : NULL, seed,
                           &bookmark->agenda.kept, &query);
        bookmark->work = seed ? bookmark->work : query.work;
        request->search->bookmarks.bytes += bookmark->agenda.kept.size;
    } else if ((bookmark = find_bookmark(request, seed))) {
        return find_proposer(request, bookmark);
    } else if ((status = search_at(request, NULL, seed, &request->search->agenda.kept, &query)) >=
               0) {
        status = leave_bookmark(request, seed, &query);
    }
    return status < 0 ? status : query.cut_short ? MOLT_OK : MOLT_UNCHANGED;
}

/* Searches, at the bookmark or else anywhere, until an agenda has a match to propose. */
static molt_status find_proposer(struct request *request, struct bookmark *bookmark)
{
    struct incremental_search *search = request->search;
    struct change_tracker *tracker = request->tracker;
    struct agenda *agenda = bookmark ? &bookmark->agenda : &search->agenda;
    if (agenda->dropped == agenda->kept.size) {
        agenda->kept.size = agenda->dropped = 0;
        if (bookmark)
            bookmark_catch_up(bookmark, &search->subscriber.history);
    }
    while (!agenda->kept.size && !search->proposer) {
        if (agenda->seeds.count && request->work > most_seed_work(tracker))
            agenda_start_over(agenda);
        const struct seed *seed = seeds_top(&agenda->seeds);
        if (!seed && !agenda->searches_all)
            return MOLT_UNCHANGED;
        if (seed && seed->route) {
            if (!seeds_walk_route(&agenda->seeds, tracker->matcher->graph, most_seeds(tracker)))
                agenda_start_over(agenda);
            continue;
        }
        const molt_status status = search_top(request, bookmark, seed);
        if (status < 0)
            return status;
        if (status == MOLT_UNCHANGED && seed)
            seeds_pop(&agenda->seeds);
        else if (status == MOLT_UNCHANGED)
            agenda->searches_all = false;
    }
    search->proposer = search->proposer ? search->proposer : agenda;
    return MOLT_OK;
}

molt_status incremental_search_propose(struct incremental_search *search,
                                       struct change_tracker *tracker, variable_set given,
                                       molt_value *values, molt_error *error)
{
    const struct rule *rule = search->plans->rule;
    struct agenda *agenda = &search->agenda;
    molt_status status = subscriber_note_parameters(&search->subscriber, &rule->root, values);
    if (status < 0)
        return error_from_status(error, status);
    if (status == MOLT_OK) {
        agenda_start_over(agenda);
        agenda->kept.size = agenda->dropped = 0;
    }
    if (agenda->dropped == agenda->kept.size && !search->subscriber.subscribed) {
        agenda_start_over(agenda);
        if ((status = change_tracker_subscribe(tracker, &search->subscriber, rule, &rule->root,
                                               &agenda->seeds, error)) < 0)
            return status;
    }
    search->proposer = NULL;
    search->is_fresh = false;
    status = find_proposer(&(struct request){search, tracker, given, values, 0, error}, NULL);
    if (status != MOLT_OK)
        return status;
    const int64_t *ids =
        (const int64_t *)(search->proposer->kept.bytes + search->proposer->dropped);
    for (variable_set own = rule->root.pattern.own; own;)
        values[take_first(&own)] = molt_integer(*ids++);
    return MOLT_OK;
}

void incremental_search_drop(struct incremental_search *search)
{
    search->proposer->dropped +=
        variable_count(search->plans->rule->root.pattern.own) * sizeof(uint64_t);
}
