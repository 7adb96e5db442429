/* tg-walks-wu with a known share of extra work, for the script error-rates. The script writes the
 * share into its copies of the executable, which so differ in two bytes and not in their layout. */
#include "core/problem.h"

#include <stdlib.h>

extern const tg_method tg_walks_wu;

/* So many more queries are solved for every hundred that are answered. */
static volatile const char share[] = "extra percent: 00";
static size_t extra_percent;

/* An earlier query, since repeating the last one would find the processor trained for it. */
static tg_status solve_in_vain(const tg_job *job) {
    const tg_problem *problem = tg_walks_wu.problem;
    tg_job extra = *job;
    extra.queries = (const char *)job->queries - job->first / 2 * problem->query_size;
    extra.answers = tg_alloc_zeroed(1, problem->answer_size);
    if (!extra.answers)
        return TG_OVER_LIMIT;
    tg_status status = tg_walks_wu.solve(&extra);
    problem->release_answer(extra.answers);
    free(extra.answers);
    return status;
}

static tg_status solve(const tg_job *job) {
    if ((job->first + 1) * extra_percent / 100 > job->first * extra_percent / 100)
        TG_TRY(solve_in_vain(job));
    return tg_walks_wu.solve(job);
}

int main(int argc, char **argv) {
    extra_percent =
        (size_t)(share[sizeof share - 3] - '0') * 10 + (size_t)(share[sizeof share - 2] - '0');
    tg_method slowed = tg_walks_wu;
    slowed.solve = solve;
    return tg_main(&slowed, argc, argv);
}
