/* The null distributions behind the tests in shift.h. */
#ifndef TG_DISTRIBUTIONS_H
#define TG_DISTRIBUTIONS_H

#include <stddef.h>

/* The chance of exceeding x >= 0, and the x that is exceeded with a chance in (0, 0.5]. `freedom`
 * is Student's degrees of freedom, or INFINITY for the standard normal distribution. */
double tg_student_tail(double x, double freedom);
double tg_student_critical(double chance, double freedom);

/* The chance that so many tosses of a fair coin give at most so many heads. */
double tg_heads_at_most(size_t heads, size_t tosses);
/* How many of the lowest numbers of heads together have a chance of at most `chance` < 0.5. */
size_t tg_heads_critical(size_t tosses, double chance);

/* Rank statistics are counted exactly up to this many values a sample. */
#define TG_EXACT_RANKS 50

/* A statistic that takes the values 0 to `most`, symmetrically. */
typedef struct tg_rank_law {
    size_t most;
    double variance; /* without ties */
    size_t exact;    /* entries in at_most; 0 where the normal approximation is used */
    double at_most[TG_EXACT_RANKS * TG_EXACT_RANKS + 1];
} tg_rank_law;

/* Mann and Whitney's U for two samples, and Wilcoxon's signed-rank sum for one. */
void tg_rank_sum_law(size_t first_count, size_t second_count, tg_rank_law *law);
void tg_signed_rank_law(size_t count, tg_rank_law *law);
/* How many of the lowest values together have a chance of at most `chance` < 0.5; may be 0. */
size_t tg_rank_critical(const tg_rank_law *law, double chance);

#endif
