#include "harness/stats/distributions.h"

#include <math.h>

typedef unsigned __int128 ways; /* C(100, 50) is about 2^96 */

/* The regularised incomplete beta function by its continued fraction (DLMF 8.17.22), summed from
 * the far end. It converges quickly for x < (a + 1) / (a + b + 2). */
static double beta_fraction(double x, double a, double b) {
    double rest = 1;
    for (int m = 200; m >= 0; m--) {
        rest = 1 - (a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1)) / rest;
        if (m > 0)
            rest = 1 + m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m)) / rest;
    }
    return exp(lgamma(a + b) - lgamma(a) - lgamma(b) + a * log(x) + b * log1p(-x)) / (a * rest);
}

double tg_student_tail(double x, double freedom) {
    if (isinf(freedom))
        return erfc(x * M_SQRT1_2) / 2;
    double share = freedom / (freedom + x * x), a = freedom / 2, b = 0.5;
    if (share < (a + 1) / (a + b + 2))
        return beta_fraction(share, a, b) / 2;
    return (1 - beta_fraction(1 - share, b, a)) / 2;
}

double tg_student_critical(double chance, double freedom) {
    double low = 0, high = 1;
    while (tg_student_tail(high, freedom) > chance)
        high *= 2;
    for (int step = 0; step < 44; step++) {
        double middle = (low + high) / 2;
        if (tg_student_tail(middle, freedom) > chance)
            low = middle;
        else
            high = middle;
    }
    return high;
}

static double chance_of_heads(size_t heads, size_t tosses) {
    double n = (double)tosses, k = (double)heads;
    return exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) - n * M_LN2);
}

double tg_heads_at_most(size_t heads, size_t tosses) {
    double sum = 0;
    for (size_t fewer = 0; fewer <= heads; fewer++)
        sum += chance_of_heads(fewer, tosses);
    return sum;
}

size_t tg_heads_critical(size_t tosses, double chance) {
    size_t heads = 0;
    while ((chance -= chance_of_heads(heads, tosses)) >= 0)
        heads++;
    return heads;
}

static void accumulate(const ways *counts, tg_rank_law *law) {
    ways total = 0, sum = 0;
    law->exact = law->most + 1;
    for (size_t value = 0; value <= law->most; value++)
        total += counts[value];
    for (size_t value = 0; value <= law->most; value++) {
        sum += counts[value];
        law->at_most[value] = (double)sum / (double)total;
    }
}

/* The counts are the coefficients of a Gaussian binomial: the product over i <= m of
 * (1 - q^(n + i)) / (1 - q^i). Intermediate values may wrap; the results do not. */
void tg_rank_sum_law(size_t first_count, size_t second_count, tg_rank_law *law) {
    law->most = first_count * second_count;
    law->variance = (double)law->most * (double)(first_count + second_count + 1) / 12;
    law->exact = 0;
    if (first_count > TG_EXACT_RANKS || second_count > TG_EXACT_RANKS)
        return;
    ways counts[TG_EXACT_RANKS * TG_EXACT_RANKS + 1] = {1};
    for (size_t i = 1; i <= second_count; i++) {
        for (size_t value = law->most; value >= first_count + i; value--)
            counts[value] -= counts[value - first_count - i];
        for (size_t value = i; value <= law->most; value++)
            counts[value] += counts[value - i];
    }
    accumulate(counts, law);
}

/* The counts are the coefficients of the product of (1 + q^rank). */
void tg_signed_rank_law(size_t count, tg_rank_law *law) {
    law->most = count * (count + 1) / 2;
    law->variance = (double)law->most * (double)(2 * count + 1) / 12;
    law->exact = 0;
    if (count > TG_EXACT_RANKS)
        return;
    ways counts[TG_EXACT_RANKS * (TG_EXACT_RANKS + 1) / 2 + 1] = {1};
    for (size_t rank = 1; rank <= count; rank++)
        for (size_t value = law->most; value >= rank; value--)
            counts[value] += counts[value - rank];
    accumulate(counts, law);
}

size_t tg_rank_critical(const tg_rank_law *law, double chance) {
    if (!law->exact) {
        double reach = tg_student_critical(chance, INFINITY) * sqrt(law->variance);
        return (size_t)fmax(0, floor((double)law->most / 2 - reach + 0.5));
    }
    size_t values = 0;
    while (law->at_most[values] <= chance)
        values++;
    return values;
}
