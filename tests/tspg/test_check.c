/* The driver must refuse a tspg answer that is visibly wrong, and take a right one in any order. */
#include "algorithms/tspg/problem.h"
#include "tests/support/testing.h"

static const char *claimed; /* edge numbers, one digit each */

static tg_status solve(const tg_job *job) {
    for (const char *digit = claimed; *digit; digit++)
        TG_TRY(tg_tspg_add_edge(job->answers, (tg_edge)(*digit - '0')));
    return TG_OK;
}

static outcome claim(const char *edges) {
    static const tg_method method = {
        .problem = &tg_tspg_problem, .name = "claim", .summary = "", .solve = solve};
    write_text("graph", "s a 1\na t 1\na a 2\na s 2\na b 2\na t 3\nt b 4\na t 9\n");
    claimed = edges;
    return drive(&method, "graph --source s --target t --end 5 --list");
}

static void order_does_not_matter(void **state) {
    (void)state;
    outcome result = claim("50");
    assert_ok(result.status);
    assert_string_equal(result.out,
                        "query\tsource\ttarget\ttime\trow\n1\ts\ta\t1\t1\n1\ta\tt\t3\t6\n");
}

static void wrong_answers_are_refused(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"059", "that the graph has not"},
        {"050", "row 1 is there twice"},
        {"057", "row 8 is outside the bounds"},
        {"025", "row 3 repeats a vertex"},
        {"035", "row 4 repeats a vertex"},
        {"056", "row 7 repeats a vertex"},
        {"015", "row 2 cannot be reached from the source"},
        {"045", "row 5 does not lead to the target"},
    };
    for (size_t i = 0; i < TG_COUNT_OF(cases); i++) {
        assert_int_equal(claim(cases[i][0]).status, TG_WRONG);
        assert_contains(tg_message(), cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(order_does_not_matter),
        cmocka_unit_test(wrong_answers_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
