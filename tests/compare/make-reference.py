"""Prints reference.json: what SciPy says of some seeded samples. The tests only read the result.

    python3 tests/compare/make-reference.py >tests/compare/reference.json

SciPy has no interval for the rank tests, so each is found from its definition: the shifts that
SciPy's own test does not reject.
"""
import json

import numpy as np
import scipy
from scipy import stats

random = np.random.default_rng(20220601)


def draw(count, centre, digits=9):
    return np.round(centre + 0.05 * random.standard_t(4, count), digits)


def method(*samples):
    return "exact" if max(map(len, samples)) <= 50 else None


def accepted(candidates, p_value, alpha):
    ends = np.unique(candidates)
    between = np.concatenate([[ends[0] - 1], (ends[1:] + ends[:-1]) / 2, [ends[-1] + 1]])
    kept = [i for i, shift in enumerate(between) if p_value(shift) > alpha]
    return [None, None] if kept[0] == 0 else [ends[kept[0] - 1], ends[kept[-1]]]


def student(result, mean, freedom, alpha):
    reach = stats.t.isf(alpha / 2, freedom) * abs(mean / result.statistic)
    return {"estimate": mean, "interval": [mean - reach, mean + reach], "p_value": result.pvalue}


def two_samples(n, m, shift, alpha, digits=9):
    a, b = draw(n, 0, digits), draw(m, shift, digits)
    how = (digits == 9 and method(a, b)) or "asymptotic"
    p_value = lambda by: stats.mannwhitneyu(b - by, a, method=how).pvalue
    gaps = np.subtract.outer(b, a).ravel()
    ranks = {"estimate": np.median(gaps), "p_value": p_value(0)}
    if digits == 9:
        ranks["interval"] = accepted(gaps, p_value, alpha)
    u, v = a.var(ddof=1) / n, b.var(ddof=1) / m
    freedom = (u + v) ** 2 / (u * u / (n - 1) + v * v / (m - 1))
    welch = student(stats.ttest_ind(b, a, equal_var=False), b.mean() - a.mean(), freedom, alpha)
    return {"before": list(a), "after": list(b), "alpha": alpha, "ranks": ranks, "student": welch}


def pairs(n, shift, alpha, digits=9):
    d = draw(n, shift, digits)
    how = (digits == 9 and method(d)) or "approx"
    p_value = lambda by: stats.wilcoxon(d - by, method=how, correction=True).pvalue
    averages = (np.add.outer(d, d) / 2)[np.triu_indices(n)]
    ranks = {"estimate": np.median(averages), "p_value": p_value(0)}
    if digits == 9:
        ranks["interval"] = accepted(averages, p_value, alpha)
    paired = student(stats.ttest_1samp(d, 0), d.mean(), n - 1, alpha)
    by_signs = lambda by: stats.binomtest(int(sum(d > by)), int(sum(d != by))).pvalue
    signs = {"estimate": np.median(d), "p_value": by_signs(0)}
    if digits == 9:
        signs["interval"] = accepted(d, by_signs, alpha)
    return {"differences": list(d), "alpha": alpha, "ranks": ranks, "signs": signs,
            "student": paired}


def summary(n):
    x = np.exp(draw(n, 0))
    trimmed = max([k for k in range(n) if 2 * stats.binom.cdf(k, n, 0.5) <= 0.05], default=0)
    return {"values": list(x), "quartiles": list(np.quantile(x, [0.25, 0.5, 0.75])),
            "interval": list(np.sort(x)[[trimmed, n - 1 - trimmed]]),
            "confidence": 1 - 2 * stats.binom.cdf(trimmed, n, 0.5),
            "geometric_mean": stats.gmean(x)}


sections = {
    "summaries": [summary(n) for n in (1, 2, 5, 6, 9, 20, 61)],
    "student": [{"freedom": f, "x": x, "tail": stats.t.sf(x, f)}
                for f in (1, 2.5, 9, 60, 1000) for x in (0.3, 1.7, 6)],
    "two_samples": [two_samples(*case) for case in [
        (2, 2, 0.5, 0.05), (3, 3, 0.3, 0.05), (5, 5, 0.2, 0.01), (4, 9, -0.1, 0.05),
        (12, 10, 0.05, 0.001), (20, 20, 0, 0.05), (50, 6, 0.1, 0.01), (55, 52, 0.03, 0.01),
        (15, 12, 0.06, 0.05, 1)]],
    "pairs": [pairs(*case) for case in [
        (2, 0.3, 0.05), (5, 0.2, 0.05), (6, 0.2, 0.05), (12, 0.1, 0.001), (25, -0.02, 0.05),
        (50, 0.02, 0.0005), (70, 0.03, 0.01), (40, 0.03, 0.05, 1)]],
}
source = f"make-reference.py with SciPy {scipy.__version__} and NumPy {np.__version__}"
print('{"source": %s,' % json.dumps(source))
print(",\n".join('"%s": [\n%s]' % (name, ",\n".join(map(json.dumps, cases)))
                 for name, cases in sections.items()) + "}")
