/* The statistics against SciPy's values in reference.json, and the steps against planted ones. */
#include "core/random.h"
#include "harness/stats/distributions.h"
#include "harness/stats/shift.h"
#include "harness/stats/steps.h"
#include "harness/stats/summary.h"
#include "tests/support/testing.h"

#include <math.h>

#define MOST_VALUES 100
#define RUNS 50

static json_t *reference;

static json_t *cases_of(const char *section) {
    json_t *cases = json_object_get(reference, section);
    assert_true(json_array_size(cases) > 0);
    return cases;
}

static double number(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

static tg_sample sample_of(const json_t *object, const char *key, double *values) {
    const json_t *array = json_object_get(object, key);
    assert_in_range(json_array_size(array), 1, MOST_VALUES);
    for (size_t i = 0; i < json_array_size(array); i++)
        values[i] = json_number_value(json_array_get(array, i));
    return (tg_sample){values, json_array_size(array)};
}

static void assert_close(double actual, double expected) {
    if (!(fabs(actual - expected) <= 1e-7 * fabs(expected)))
        fail_msg("%.12g is not %.12g", actual, expected);
}

static void assert_interval(double low, double high, const json_t *expected) {
    const json_t *ends = json_object_get(expected, "interval");
    if (json_is_null(json_array_get(ends, 0))) {
        assert_true(low == -INFINITY && high == INFINITY);
    } else if (ends) {
        assert_close(low, json_number_value(json_array_get(ends, 0)));
        assert_close(high, json_number_value(json_array_get(ends, 1)));
    }
}

static void assert_shift(tg_shift shift, const json_t *expected) {
    assert_close(shift.estimate, number(expected, "estimate"));
    assert_close(shift.p_value, number(expected, "p_value"));
    assert_interval(shift.low, shift.high, expected);
}

static void summaries_agree_with_scipy(void **state) {
    (void)state;
    for (size_t i = 0; i < json_array_size(cases_of("summaries")); i++) {
        const json_t *expected = json_array_get(cases_of("summaries"), i);
        double values[MOST_VALUES] = {0}, quartiles[MOST_VALUES] = {0};
        size_t count = sample_of(expected, "values", values).count;
        sample_of(expected, "quartiles", quartiles);
        tg_summary summary = tg_summarize(values, count);
        assert_close(summary.lower_quartile, quartiles[0]);
        assert_close(summary.median, quartiles[1]);
        assert_close(summary.upper_quartile, quartiles[2]);
        assert_interval(summary.low, summary.high, expected);
        assert_close(1 - summary.confidence, 1 - number(expected, "confidence"));
        assert_close(tg_geometric_mean(values, count), number(expected, "geometric_mean"));
    }
    assert_true(isnan(tg_summarize(NULL, 0).median));
}

static void student_agrees_with_scipy(void **state) {
    (void)state;
    for (size_t i = 0; i < json_array_size(cases_of("student")); i++) {
        const json_t *point = json_array_get(cases_of("student"), i);
        double freedom = number(point, "freedom");
        assert_close(tg_student_tail(number(point, "x"), freedom), number(point, "tail"));
        assert_close(tg_student_critical(number(point, "tail"), freedom), number(point, "x"));
    }
}

static void two_samples_agree_with_scipy(void **state) {
    (void)state;
    for (size_t i = 0; i < json_array_size(cases_of("two_samples")); i++) {
        const json_t *expected = json_array_get(cases_of("two_samples"), i);
        double a[MOST_VALUES], b[MOST_VALUES], alpha = number(expected, "alpha");
        tg_sample before = sample_of(expected, "before", a),
                  after = sample_of(expected, "after", b);
        tg_shift shift;
        assert_ok(tg_rank_sum_shift(before, after, alpha, &shift));
        assert_shift(shift, json_object_get(expected, "ranks"));
        assert_shift(tg_welch_shift(before, after, alpha), json_object_get(expected, "student"));
    }
}

static void pairs_agree_with_scipy(void **state) {
    (void)state;
    for (size_t i = 0; i < json_array_size(cases_of("pairs")); i++) {
        const json_t *expected = json_array_get(cases_of("pairs"), i);
        double values[MOST_VALUES], alpha = number(expected, "alpha");
        tg_sample differences = sample_of(expected, "differences", values);
        tg_shift shift;
        assert_ok(tg_signed_rank_shift(differences, alpha, &shift));
        assert_shift(shift, json_object_get(expected, "ranks"));
        assert_ok(tg_sign_shift(differences, alpha, &shift));
        assert_shift(shift, json_object_get(expected, "signs"));
        assert_shift(tg_paired_t_shift(differences, alpha), json_object_get(expected, "student"));
    }
}

static void one_value_or_equal_values_prove_nothing(void **state) {
    (void)state;
    const double same[] = {0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1};
    tg_sample all = {same, TG_COUNT_OF(same)}, one = {same, 1};
    tg_shift shift;
    assert_ok(tg_rank_sum_shift(all, all, 0.01, &shift));
    assert_true(shift.low == 0 && shift.high == 0 && shift.p_value == 1);
    assert_true(tg_welch_shift(all, all, 0.01).p_value == 1);
    assert_true(tg_welch_shift(one, all, 0.01).high == INFINITY);
    assert_true(tg_paired_t_shift(one, 0.01).low == -INFINITY);
}

/* Close to normal, with a standard deviation of 1. */
static double noise(tg_random *random) {
    double sum = -6;
    for (int i = 0; i < 12; i++)
        sum += (double)tg_random_below(random, 1000000) / 1e6;
    return sum;
}

static void the_advised_repeats_usually_suffice(void **state) {
    (void)state;
    size_t repeats = (size_t)tg_repeats_needed(1, 0.8, 0.01), settled = 0;
    assert_in_range(repeats, 2, MOST_VALUES);
    tg_random random = tg_random_stream(1, 0);
    for (int trial = 0; trial < 400; trial++) {
        double differences[MOST_VALUES];
        for (size_t i = 0; i < repeats; i++)
            differences[i] = 0.8 + noise(&random);
        tg_shift shift;
        assert_ok(tg_signed_rank_shift((tg_sample){differences, repeats}, 0.01, &shift));
        settled += shift.low > 0;
    }
    assert_in_range(settled, 340, 385);
}

static size_t find_steps(const double *values, double least_step, size_t *steps) {
    double levels[RUNS];
    assert_ok(tg_fit_steps(values, RUNS, least_step, levels));
    size_t count = 0;
    for (size_t i = 1; i < RUNS; i++)
        if (levels[i] != levels[i - 1])
            steps[count++] = i;
    return count;
}

static void a_step_is_placed_despite_outliers(void **state) {
    (void)state;
    tg_random random = tg_random_stream(2, 0);
    for (size_t planted = 4; planted < RUNS - 3; planted++) {
        double values[RUNS];
        for (size_t i = 0; i < RUNS; i++)
            values[i] = 0.015 * noise(&random) + (i >= planted ? 0.1 : 0);
        values[(planted + 20) % RUNS] += 0.5;
        values[(planted + 31) % RUNS] += 2;
        size_t steps[RUNS] = {0};
        assert_int_equal(find_steps(values, 0.03, steps), 1);
        assert_in_range(steps[0], planted - 1, planted + 1);
    }
}

static void noise_alone_makes_few_steps(void **state) {
    (void)state;
    tg_random random = tg_random_stream(3, 0);
    size_t alarms = 0, steps[RUNS];
    for (int trial = 0; trial < 200; trial++) {
        double values[RUNS];
        for (size_t i = 0; i < RUNS; i++)
            values[i] = noise(&random);
        alarms += find_steps(values, 0, steps) > 0;
    }
    assert_in_range(alarms, 0, 4);
}

static void a_reverted_change_is_two_steps_and_a_small_one_none(void **state) {
    (void)state;
    double values[RUNS];
    for (size_t i = 0; i < RUNS; i++)
        values[i] = (i >= 20 && i < 26 ? 0.2 : 0) + (i >= 40 ? 0.02 : 0);
    size_t steps[RUNS] = {0};
    assert_int_equal(find_steps(values, 0.03, steps), 2);
    assert_true(steps[0] == 20 && steps[1] == 26);
    assert_int_equal(find_steps(values, 0.01, steps), 3);
}

static void a_value_between_two_levels_leaves_the_step_open(void **state) {
    (void)state;
    double values[] = {0.1, -0.1, 0.1, -0.1, 0, 1, 1.1, 0.9, 1.1, 0.9};
    const double levels[] = {0, 0, 0, 0, 0, 1, 1, 1, 1, 1};
    tg_leeway sharp = tg_step_leeway(values, levels, 10, 5);
    assert_true(sharp.earlier == 0 && sharp.later == 0);
    values[4] = 0.49;
    tg_leeway blurred = tg_step_leeway(values, levels, 10, 5);
    assert_true(blurred.earlier == 1 && blurred.later == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(summaries_agree_with_scipy),
        cmocka_unit_test(student_agrees_with_scipy),
        cmocka_unit_test(two_samples_agree_with_scipy),
        cmocka_unit_test(pairs_agree_with_scipy),
        cmocka_unit_test(one_value_or_equal_values_prove_nothing),
        cmocka_unit_test(the_advised_repeats_usually_suffice),
        cmocka_unit_test(a_step_is_placed_despite_outliers),
        cmocka_unit_test(noise_alone_makes_few_steps),
        cmocka_unit_test(a_reverted_change_is_two_steps_and_a_small_one_none),
        cmocka_unit_test(a_value_between_two_levels_leaves_the_step_open),
    };
    reference = json_load_file(source_path("tests/compare/reference.json"), 0, NULL);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    json_decref(reference);
    return failures;
}
