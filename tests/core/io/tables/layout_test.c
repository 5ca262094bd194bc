/* Tables as programs and publishers lay them out: each is read, warned of or refused. */
#include "support/random.h"
#include "support/text.h"
#include "tests/core/io/reading.h"
#include "tests/harness.h"

#include <stdio.h>

/* Each text must give what is expected, and no warning. */
static void check_clear(const struct example *examples, size_t count)
{
    check_read(examples, count);
    for (const struct example *example = examples; example < examples + count; example++) {
        const struct outcome outcome = read_path(scratch_file("in", example->text), example->flags);
        if (strstr(outcome.notes, "warning"))
            printf("\n%s%s", example->text, outcome.notes);
        CU_ASSERT_PTR_NULL(strstr(outcome.notes, "warning"));
    }
}

struct doubt {
    const char *text, *flags, *graph, *warning;
};

static void check_warned(const struct doubt *doubts, size_t count)
{
    for (const struct doubt *doubt = doubts; doubt < doubts + count; doubt++) {
        check_read(&(struct example){doubt->text, doubt->flags, doubt->graph}, 1);
        const struct outcome outcome = read_path(scratch_file("in", doubt->text), doubt->flags);
        const char *warning = strstr(outcome.notes, "warning: ");
        ASSERT_CONTAINS(warning ? warning : doubt->text, doubt->warning);
    }
}

static void familiar_words_in_names_make_no_header(void)
{
    static const struct example examples[] = {
        {"user10@a.test user23@a.test 0\nuser45@a.test user67@a.test 1\n", "weight=none",
         "user10@a.test-user23@a.test user45@a.test-user67@a.test"},
        {"node104,node233\nnode451,node672\n", "", "node104-node233 node451-node672"},
        {"account_ann,account_bo\naccount_cy,account_di\n", "",
         "account_ann-account_bo account_cy-account_di"},
        {"user,item\nuser104,item233\nuser451,item672\n", "", "item233-user104 item672-user451"},
        {"user,movie,0\nann,jaws,3\nbo,up,1\n", "weight=none", "ann-jaws bo-up"},
    };
    check_clear(examples, COUNT_OF(examples));
    static const struct doubt doubts[] = {
        {"ice_city,oil_city,0\nrome,ulm,1\nrome,york,2\nulm,york,3\n", "weight=none",
         "ice_city-oil_city rome-ulm rome-york ulm-york", "--header"},
    };
    check_warned(doubts, COUNT_OF(doubts));
}

static void an_index_or_a_recurring_word_is_no_node(void)
{
    static const char *const headers[] = {",user,movie,rating", "id,user,movie,rating", ",u,i,ts"};
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        char text[4096] = "";
        text_append(text, sizeof text, "%s\n", headers[i]);
        for (int k = 0; k < 60; k++)
            text_append(text, sizeof text, "%d,%d,%d,1\n", k, 1 + k / 3, 5000 + k * 37 % 91);
        ASSERT_CONTAINS(read_path(scratch_file("in", text), "").notes, "read as skip");
    }
    static const struct example examples[] = {
        {"# timestamp,user_a,user_b,rssi\n0,3,5,-88\n0,4,9,-70\n300,3,5,-80\n", "",
         "3-5=-80 4-9=-70"},
        {"0261\t_is\t0262\n1330\t_of\t0312\n6065\t_is\t0645\n0930\t_is\t9360\n", "",
         "0261-0262 0312-1330 0645-6065 0930-9360"},
        {"/m/a1 /tv/in /m/b1\n/m/a2 /tv/in /m/b2\n/m/a3 /tv/of /m/b3\n/m/a4 /tv/in /m/b4\n", "",
         "/m/a1-/m/b1 /m/a2-/m/b2 /m/a3-/m/b3 /m/a4-/m/b4"},
        {"head,relation,tail\na,in,b\nc,of,d\n", "", "a-b c-d"},
        {"timestamp,visitorid,event,itemid\n1433221332117,257,view,355\n1433221332119,992,view,"
         "248\n",
         "", "248-992 257-355"},
        {"source,target,0\nann,bo,1\nann,di,2\n", "", "ann-bo ann-di"},
    };
    check_read(examples, COUNT_OF(examples));
    static const char *const doubtful[] = {
        "0 0 1\n1 0 6\n2 1 2\n3 2 3\n4 3 4\n5 5 6\n6 5 7\n7 7 8\n",
        "0.1 0.2 0.7\n0.3 0.3 0.4\n0.5 0.25 0.25\n",
        "0.10 CONN 1 2 up\n1.50 CONN 2 3 up\n4.00 CONN 1 2 down\n"};
    for (size_t i = 0; i < COUNT_OF(doubtful); i++) {
        const struct outcome outcome = read_path(scratch_file("in", doubtful[i]), "");
        ASSERT_CONTAINS(outcome.status < 0 ? outcome.text : outcome.notes, "--columns");
    }
    static const struct example foreign[] = {
        {"t 3 1\nv 0 1\nv 1 1\nv 2 1\ne 0 1\n", "", "gSpan"},
        {"(1, 2)\n(2, 3)\n", "", "as Python prints them"},
        {"0 1\n1 {}\n1 0\n", "", "multiline adjacency list"},
        {"1::34::3::988032236\n", "", "--delimiter : --columns"},
    };
    check_refused(foreign, COUNT_OF(foreign));
}

static void headings_show_the_nodes(void)
{
    static const struct example examples[] = {
        {"token_address,from_address,to_address,value\n0xt,0xa,0xb,10\n0xt,0xc,0xd,5\n", "directed",
         "0xa>0xb=10 0xc>0xd=5"},
        {"hash,nonce,block_number,to_address,from_address,gas,block_timestamp\n"
         "0x1,7,900,0xb,0xa,21000,1600000000\n0x2,0,900,0xd,0xc,50000,1600000012\n",
         "directed every=1m", "1@1600000020 0xa>0xb 0xc>0xd"},
        {":START_ID(Person),role,:END_ID(Film),:TYPE\np1,Lead,m1,IN\np2,Lead,m2,IN\n", "",
         "m1-p1 m2-p2"},
        {":START_ID,:END_ID,weight:float\na,b,2\n", "", "a-b=2"},
        {"ride_id,rideable_type,started_at,ended_at,start_station_name,start_station_id,"
         "end_station_name,end_station_id,start_lat,start_lng,end_lat,end_lng\n"
         "A1,bike,2024-06-01 08:00,2024-06-01 08:12,Mill,H5,Quay,H7,40.1,-74.1,40.2,-74.3\n"
         "B2,bike,2024-06-01 09:00,2024-06-01 09:12,Quay,H7,Gate,H9,40.2,-74.3,40.5,-74.6\n",
         "", "H5-H7 H7-H9"},
        {"secs,from stop name,from stop id,to stop name,to stop "
         "id\n9,Mill,1,Quay,2\n4,Quay,2,Gate,3\n",
         "", "1-2 2-3"},
        {"VendorID,pickup_datetime,passenger_count,PULocationID,DOLocationID,fare\n"
         "1,2020-01-01 00:28,1,238,239,6\n2,2020-01-01 00:35,2,17,40,7\n",
         "directed", "17>40 238>239"},
        {"step,type,amount,nameOrig,oldbalanceOrig,nameDest,oldbalanceDest\n"
         "1,PAYMENT,9.5,C1,170.5,M1,0.0\n1,DEBIT,8.5,C2,21.5,M2,0.0\n",
         "", "C1-M1=9.5 C2-M2=8.5"},
        {"pathway_id,from_stop_id,to_stop_id,pathway_mode\np1,E1,N1,2\np2,E2,N1,2\n", "",
         "E1-N1 E2-N1"},
        {"srcport,dstport,srcip,dstip\n80,443,10.0.0.1,10.0.0.2\n443,80,10.0.0.3,10.0.0.4\n", "",
         "10.0.0.1-10.0.0.2 10.0.0.3-10.0.0.4"},
        {"#Interaction ID\tGene ID Interactor A\tGene ID Interactor B\tSystem\tAuthor\n"
         "103\t6416\t2318\tTwo-hybrid\tAsh A\n117\t84665\t88\tTwo-hybrid\tElm E\n",
         "", "2318-6416 84665-88"},
        {"season,home_team,away_team,home_score,away_score\nS1,ash,elm,1,2\nS1,elm,oak,2,1\n", "",
         "ash-elm elm-oak"},
        {"gene1,gene2,source\nTP53,MDM2,screen\nMDM2,ATM,paper\n", "", "ATM-MDM2 MDM2-TP53"},
        {"from_name,from_id,to_name,to_id\nann,1,bo,2\n", "", "1-2"},
        {"rating_id,user_id,movie_id\n1,u7,m5\n2,u7,m6\n", "", "m5-u7 m6-u7"},
        {"Employee,Manager\nann,bo\nbo,cy\n", "", "ann-bo bo-cy"},
        {"# time i j\n1 1 2\n1 2 3\n", "", "1-2 2-3"},
        /* These were never in doubt. */
        {"protein1 protein2 combined_score\nP1 P2 490\nP1 P3 198\n", "", "P1-P2=490 P1-P3=198"},
        {"user,friend,dept1,dept2,n\nann,bo,x,y,2\nbo,cy,y,x,3\n", "", "ann-bo=2 bo-cy=3"},
        {"start,end,length\n1,2,5\n2,3,6\n", "", "1-2=5 2-3=6"},
        {"child,parent,n\na,b,2\n", "directed", "a>b=2"},
    };
    check_clear(examples, COUNT_OF(examples));
}

static void values_show_the_nodes(void)
{
    static const struct example examples[] = {
        {"20 101 102 A B\n40 101 103 A A\n60 102 103 B A\n", "", "101-102 101-103 102-103"},
        {"20 1 2\n40 1 3\n60 2 3\n", "every=40", "1@40 1-2 | 2@80 1-2 1-3 2-3"},
        {"1600000000 1 2 5\n1600000007 2 3 6\n1600000003 3 1 7\n", "", "1-2=5 1-3=7 2-3=6"},
        {"0,a,b\n1,b,c\n2,c,a\n", "", "a-b a-c b-c"},
        {"ann knows bo\nbo likes cy\ncy knows ann\n", "", "ann-bo ann-cy bo-cy"},
        {"0.5 1 2\n0.25 2 3\n", "", "1-2=0.5 2-3=0.25"},
        {"2020-01-01,2020-01-02,a,b\n2020-01-03,2020-01-04,b,c\n", "", "a-b b-c"},
        {"1 2 1600000000 5\n2 3 1600000007 6\n", "", "1-2=5 2-3=6"},
        /* These only seem to. */
        {"1 apple 3\n2 pear 1\n3 apple 2\n", "", "1-apple=3 2-pear 3-apple=2"},
        {"ann,1,5\nann,2,3\nbo,1,2\nbo,3,1\n", "", "1-ann=5 1-bo=2 2-ann=3 3-bo"},
        {"1 101 2\n2 102 3\n3 101 1\n", "", "1-101=2 101-3 102-2=3"},
        {"1 2 3\n2 3 4\n3 4 5\n", "", "1-2=3 2-3=4 3-4=5"},
        {"10 20 30\n20 30 40\n30 40 20\n", "", "10-20=30 20-30=40 30-40=20"},
        {"1.1 1.2 5\n2.1 2.2 6\n", "", "1.1-1.2=5 2.1-2.2=6"},
    };
    check_clear(examples, COUNT_OF(examples));
}

static void starts_and_ends_are_no_nodes(void)
{
    static const struct example examples[] = {
        {"start_time,end_time,who,whom\n1,3,7,8\n2,5,8,9\n", "", "7-8 8-9"},
        {"start,end,a,b\n1,3,7,8\n2,5,8,9\n", "", "7-8 8-9"},
        {"i,j,start,end\n7,8,1,3\n8,9,2,5\n", "", "7-8 8-9"},
        {"onset,terminus,tail,head,onset.censored,duration,edge.id\n1,2,7,8,FALSE,1,1\n"
         "2,4,8,9,FALSE,2,2\n",
         "directed", "7>8 8>9"},
        {"1 2 a b\n3 soon b c\n", "columns=start,end,source,target", "a-b b-c"},
    };
    check_clear(examples, COUNT_OF(examples));
    const char *text = "Source,Target,Start,End\na,b,2020-01-01,2020-01-02\n";
    ASSERT_CONTAINS(read_path(scratch_file("in", text), "").notes, "source, target, start, end;");
}

static void data_frames_and_counts(void)
{
    static const struct example examples[] = {
        {",0,1\n0,a,b\n1,b,c\n", "", "a-b b-c"},
        {",0,1,2\n0,1,2,0.5\n1,2,3,4\n", "", "1-2=0.5 2-3=4"},
        {"0,1\na,b\nb,c\n", "", "a-b b-c"},
        {"\"\",\"V1\",\"V2\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", "", "a-b b-c"},
        {"\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "", "a-b b-c"},
        {"\"V1\" \"V2\"\n\"1\" 1 2\n\"5\" 2 3\n", "", "1-2 2-3"},
        {"from to weight\n1 a b 2\n2 b c 3\n", "", "a-b=2 b-c=3"},
        {"\"p\",\"q\"\n\"1\",5,6\n\"2\",6,7\n", "columns=source=q,target=p directed", "6>5 7>6"},
        {"\"from\",\"to\"\n\"a\",\"NA\"\n", "", "NA-a"},
        {"1.0 2.0\n2.0 3.0\n", "", "1.0-2.0 2.0-3.0"},
        {"user_id,item_id,timestamp,features\n0,0,0.0,0.1,0.2\n1,0,3.0,0.1,0.2\n", "bipartite",
         "0-right:0 1-right:0"},
        {"3 2\n1 2 5\n2 3 6\n", "", "1-2=5 2-3=6"},
        {"3\n0 1\n1 2\n", "", "0-1 1-2"},
        {"4\n3\n0 1\n1 2\n1 3\n", "", "0-1 1-2 1-3"},
        {"5 4\n0 1\n1 2\n2 3\n3 4\n", "header", "0-1 1-2 2-3 3-4"},
        {"5 4\n0 1\n1 2\n", "", "0-1 1-2 4-5"},
        {"% sym unweighted\n% 2 3 3\n1 2\n2 3\n", "", "1-2 2-3"},
    };
    check_clear(examples, COUNT_OF(examples));
}

static void flags_give_the_roles(void)
{
    static const struct example examples[] = {
        {"P,Q,weight\na,b,2\n", "columns=target=p,source=q directed", "b>a"},
        {"A title\nfoo,bar\na,b\n", "columns=source=foo,target=bar", "a-b"},
        {"# p q r\n1 2 3\n", "columns=source=p,target=r", "1-3"},
        {"x,X,y\n1,2,3\n", "columns=source=X,target=y", "2-3"},
        {"p,q,r,s\na,b,2,3\n", "columns=source=p,target=q,weight=r weight=S", "a-b=3"},
        {"from,to,weight,minutes\na,b,2,3\n", "weight=Minutes", "a-b=3"},
        {"from,to,time\na,b,7\n", "weight=time", "a-b=7"},
        {"from,to,weight\na,b,heavy\n", "weight=none", "a-b"},
        {"1 2 5\n", "weight=none", "1-2"},
        {"1 2 {'weight': 2, 'length': 7}\n", "weight=length", "1-2=7"},
        {"userId,movieId,rating\n1,1,4\n2,1,3\n", "bipartite", "1-right:1=4 2-right:1=3"},
    };
    check_clear(examples, COUNT_OF(examples));
}

static void the_type_column_gives_the_direction(void)
{
    static const char mixed[] = "Source,Target,Type,Weight\na,b,Undirected,2\nb,c,Directed,3\n"
                                "c,4,Undirected,4\nc,c,Undirected,5\n";
    static const struct example examples[] = {
        {mixed, "", "4>c=4 a>b=2 b>a=2 b>c=3 c>4=4 c>c=5"},
        {mixed, "undirected", "4-c=4 a-b=2 b-c=3 c-c=5"},
        {"Source,Target,Type\na,b,Undirected\nb,c,Undirected\n", "", "a-b b-c"},
        {"Source,Target,Type\na,b,Undirected\n", "directed batch=1", "1@ a>b | 2@ a>b b>a"},
        {"Source,Target,Type\na,b,friend\n", "", "a-b"},
    };
    check_clear(examples, COUNT_OF(examples));
    char text[8192] = "Source,Target,Type\n";
    for (int row = 0; row < 300; row++)
        text_append(text, sizeof text, "a,b,Undirected\n");
    text_append(text, sizeof text, "b,c,Directed\n");
    check_clear(&(struct example){text, "", "a>b b>a b>c"}, 1);
}

static void doubts_are_warned_of(void)
{
    static const struct doubt doubts[] = {
        {"who,whom\na,b\n", "", "a-b who-whom", "--header"},
        {"Ship,Harbour\nv17,h2\nv18,h2\n", "", "Harbour-Ship h2-v17 h2-v18", "--header"},
        {"5 4\n0 1\n1 2\n2 3\n3 4\n", "", "0-1 1-2 2-3 3-4 4-5", "may hold the counts"},
        {"% sym unweighted\n% 1 3 3\n1 2\n2 3\n", "", "1-2 2-3", "declares 1 rows"},
        {"7 1 2\n8 2 3\n9 3 1\n", "", "1-7=2 2-8=3 3-9", "say --columns skip,source,target"},
        {"user,friend,from city,to city\nann,bo,P,Q\nbo,cy,Q,R\n", "", "ann-bo bo-cy",
         "say --columns 'source=from city,target=to city'"},
        {"1 0.5 0.25\n2 0.75 0.125\n", "", "0.5-1=0.25 0.75-2=0.125", "--columns"},
        {"userId,movieId\n1,1\n2,1\n", "", "1-1 1-2", "--bipartite"},
        {"from,to\nZoe,Max\nmax,Ida\n", "", "Ida-max Max-Zoe", "'Max' (line 2) and 'max' (line 3)"},
        {"from,to\na,b\nc,\n,d\n", "", "a-b c d", "add no edge: 2, the first on line 3"},
        {"from,to,op\na,b,add\nc,,remove\n,,add\n", "", "a-b", "add no edge: 2"},
        {"from,to,time\na,b,1\nc,,1\nd,e,2\n", "every=1 window=1", "1@2 a-b c | 2@3 d-e",
         "add no edge: 1"},
        {"\"from\",\"to\"\n\"a\",\"b\"\n\"c\",NA\n", "", "a-b c", "add no edge: 1"},
        {"\"from\",\"to\"\n1,2\n3,NA\n", "", "1-2 3", "add no edge: 1"},
        {"from,to\nZA,BW\nZA,NA\n", "", "BW-ZA NA-ZA", "NA on line 3 is read as a node's name"},
        {"1 2\n2 1e+05\n", "", "1-2 1e+05-2", "1e+05 and 100000 are different nodes"},
        {"from,to,weight\na,b,1\nb,c,0\n", "", "a-b b-c=0", "line 3 has the weight 0"},
        {"a b 1\nb c 0\n", "", "a-b b-c=0", "--min-weight 1"},
        {"p,q,Type\na,b,Directed\n", "columns=source=p,target=q", "a-b", "--directed"},
    };
    check_warned(doubts, COUNT_OF(doubts));
}

static void note_warning(void *context, const char *line)
{
    text_append(context, 1024, "%s", line);
}

static void a_job_on_weights_hears_of_those_unread(void)
{
    static const struct example examples[] = {
        {"from,to,lanes,minutes\na,b,2,10\n", "", "--weight minutes"},
        {"from,to,time\na,b,10\n", "", "--weight time"},
        {"from,to,way (m)\na,b,10\n", "", "--weight 'way (m)'"},
        {"1 2 1600000000\n", "", "--weight none"},
        {"from,to,minutes\na,b,10\n", "none", NULL},
        {"from,to,road_id,timestamp\na,b,10,1600000000\n", "", NULL},
        {"from,to,weight,minutes\na,b,2,10\n", "", NULL},
    };
    for (const struct example *example = examples; example < examples + COUNT_OF(examples);
         example++) {
        char heard[1024] = "";
        struct input_options options = {.result_uses_weights = true,
                                        .notes = {.context = heard, .warn = note_warning}};
        text_append(options.weight, sizeof options.weight, "%s", example->flags);
        struct batch_source *source = NULL;
        CU_ASSERT_EQUAL_FATAL(
            input_open(scratch_file("in", example->text), &options, &source, NULL), MOLT_OK);
        source->close(source);
        CU_ASSERT_EQUAL(!*heard, !example->expected);
        ASSERT_CONTAINS(heard, example->expected ? example->expected : "");
    }
}

static void refusals_offer_flags(void)
{
    static const struct example examples[] = {
        {"source,from,target\na,b,c\n", "",
         "--columns source=source,target=target or --columns source=from,target=target"},
        {"1600000000 1 3\n1600000020 2 4\n", "", "--columns time,source,target"},
        {"from,to,sent,read\na,b,2020-01-01,2020-01-02\n", "every=1d", "time=sent"},
        {"from,to,weight,weights\na,b,1,2\n", "", "weight=weight"},
        {"from,to\n1,2,5\n2,3,6\n", "", "has 3 columns, but 2"},
        {"from,to,weight\na,b,0,5\nb,c,1,5\n", "", "has 4 columns, but 3"},
        {"from,to\na,b\n", "columns=source=from,target=too", "there are 'from', 'to'"},
        {"from,to\na,b\n", "weight=km", "no column is named 'km'"},
        {"from,to\na,b\n", "columns=source=from,target=to weight=to", "both the target and"},
        {"p,p,q\n1,2,3\n", "columns=source=p,target=q", "2 columns are named 'p'"},
        {"1 2\n", "columns=source=p,target=q", "no header has the names"},
        {"1 2 3\n", "weight=km", "no header to find --weight km in"},
        {"1 2\n", "label=name", "an edge list has none"},
        {"", "columns=source=p,target", "ROLE=NAME"},
        {"", "columns=source=p,target=q every=1", "needs a time"},
        {"", "columns=source=p,target=q no-header", "needs a header"},
        {"", "columns=source,target,direction", "unknown column"},
        {"Source,Target,Type\na,b,Directed\nb,c,Directed\nc,d,Up\n", "", "in:4: the direction"},
        {"% sym unweighted\n% 5 6 6\n1 2\n2 3\n", "", "declares 5 rows, and the file has 2"},
        {"3 5\n1 2 5\n2 3 6\n", "", "declares 5 rows, and the file has 2"},
    };
    check_refused(examples, COUNT_OF(examples));
}

enum shape {
    UNSORTED,
    SORTED,
    STAR,
    LEAVES_FIRST,
    PATH,
    TREE,
    PARENTS_FIRST,
    SHAPES
};

static void write_ordinary(char *text, size_t capacity, struct random *random, enum shape shape)
{
    static const unsigned sizes[] = {3, 6, 20, 100, 200}, weights[] = {1, 5, 10, 100, 1000};
    const unsigned rows = sizes[random_below(random, COUNT_OF(sizes))],
                   most = weights[random_below(random, COUNT_OF(weights))],
                   nodes = 2 + rows / 2 + (unsigned)random_below(random, rows),
                   base = (unsigned)random_below(random, 2),
                   width = 2 + (unsigned)random_below(random, 3);
    for (unsigned row = 0; row < rows; row++) {
        const unsigned any = (unsigned)random_below(random, nodes),
                       step = 1 + (unsigned)random_below(random, (nodes - 1) / 2),
                       parent = (unsigned)random_below(random, row + 1);
        const unsigned ends[SHAPES][2] = {
            [UNSORTED] = {any, (any + step) % nodes},
            [SORTED] = {row / 2, (row / 2 + step + row % 2 * ((nodes - 1) / 2)) % nodes},
            [STAR] = {0, row + 1},
            [LEAVES_FIRST] = {row + 1, 0},
            [PATH] = {row, row + 1},
            [TREE] = {row + 1, parent},
            [PARENTS_FIRST] = {row / 2, row + 1}};
        text_append(text, capacity, "%u %u", base + ends[shape][0], base + ends[shape][1]);
        if (width > 2)
            text_append(text, capacity, " %u", 1 + (unsigned)random_below(random, most));
        if (width > 3)
            text_append(text, capacity, " %u", row + base);
        text_append(text, capacity, "\n");
    }
}

static void ordinary_lists_raise_no_doubt(void)
{
    struct random random = {5};
    for (unsigned round = 0; round < 700; round++) {
        char text[8192] = "";
        write_ordinary(text, sizeof text, &random, round % SHAPES);
        struct reading reading;
        reading_open(&reading, scratch_file("in", text), "format=edgelist");
        const bool clear = reading.status == MOLT_OK && !strstr(reading.notes, "warning") &&
                           strstr(reading.notes, "read as source, target");
        if (!clear)
            printf("\n%.120s\n%s%s", text, reading.notes, reading.error.message);
        CU_ASSERT(clear);
        reading_close(&reading);
    }
}

int main(void)
{
    static const struct test tests[] = {
        TEST(headings_show_the_nodes),
        TEST(familiar_words_in_names_make_no_header),
        TEST(an_index_or_a_recurring_word_is_no_node),
        TEST(values_show_the_nodes),
        TEST(starts_and_ends_are_no_nodes),
        TEST(data_frames_and_counts),
        TEST(flags_give_the_roles),
        TEST(the_type_column_gives_the_direction),
        TEST(doubts_are_warned_of),
        TEST(a_job_on_weights_hears_of_those_unread),
        TEST(refusals_offer_flags),
        TEST(ordinary_lists_raise_no_doubt),
    };
    return run_tests(tests, COUNT_OF(tests));
}
