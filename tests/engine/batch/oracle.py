"""Answers for the batch tests, from NumPy and SciPy alone. The argument names a function; the input lists its cases."""
import json
import sys

import numpy as np
from scipy import optimize, stats

np.seterr(all="ignore")


def profile(k, c, y, w, bounded):
    """For each k, the least sum of squares of the BYO model and the A that gives it."""
    pool = c < 0
    shape = -np.expm1(-43.11 * np.multiply.outer(k, np.where(pool, 0, c)))
    A = np.nan_to_num((shape * w * (y - pool)).sum(-1) / (shape * shape * w).sum(-1))
    A = np.clip(A, 0, 1) if bounded else A
    return np.nan_to_num((w * (y - pool - A[..., None] * shape) ** 2).sum(-1), nan=np.inf), A


def brute_force(c, y, w, bounded=True, size=700):
    """A grid over fourteen decades of k, then finer ones about its best point."""
    k = np.geomspace(1e-8 / c.max(), 1e6 / c.max(), size)
    if not bounded:
        k = np.concatenate([-k[k < 1 / c.max()][::-1], k])
    for _ in range(6):
        cost, A = profile(k, c, y, w, bounded)
        n = cost.argmin()
        best = cost[n], k[n], A[n]
        k = np.linspace(k[max(n - 1, 0)], k[min(n + 1, len(k) - 1)], 21)
    return best


def kinetic_minima(x, rows, bounded, exclude_zeros):
    for row in rows:
        y = np.array(row["y"], float)
        used = np.isfinite(y) & ~(exclude_zeros & (y == 0))
        w = np.array(row.get("sigma", np.ones(len(y)))) ** -2.0
        yield brute_force(np.array(x)[used], y[used], w[used], bounded)[0] if used.sum() > 1 else None


def minima(formula, x, rows):
    """The minimum that the true parameters lead to."""
    code = compile(formula.replace("^", "**"), "formula", "eval")
    for row in rows:
        names, start = zip(*row["truth"].items())
        residuals = lambda p: eval(code, {**vars(np), **dict(zip(names, p)), "x": np.array(x)}) - row["y"]
        yield 2 * optimize.least_squares(residuals, start, x_scale="jac", ftol=1e-12, xtol=1e-12).cost


def bootstrap(x, y, sigma, method, count):
    """Records of k and A."""
    rng = np.random.default_rng(1)
    c, y, sigma = np.array(x), np.array(y), np.array(sigma)
    _, k, A = brute_force(c, y, sigma**-2)
    m = -A * np.expm1(-43.11 * k * c)
    every = np.arange(len(c))
    for _ in range(count):
        at = every
        if method == "data":
            at = rng.choice(every, len(c))
        if method == "stratified":
            at = np.array([rng.choice(every[c == value]) for value in c])
        drawn = y[at]
        if method == "pct_res":
            drawn = m * (1 + rng.choice((y - m)[m != 0] / m[m != 0], len(c)))
        if method == "residual":
            drawn = m + sigma * rng.choice((y - m) / sigma, len(c))
        if method == "parametric":
            drawn = rng.normal(m, sigma)
        yield brute_force(c[at], drawn, sigma[at] ** -2, size=100)[1:]


def correlations(pairs):
    for a, b in map(np.array, pairs):
        u, v = np.log10([a, b])[:, (a > 0) & (b > 0)]
        yield {
            "pearson": stats.pearsonr(a, b)[0],
            "spearman": stats.spearmanr(a, b)[0],
            "pearson_log": stats.pearsonr(u, v)[0],
            "spearman_log": stats.spearmanr(u, v)[0],
            "kendall_log": stats.kendalltau(u, v, variant="b")[0],
        }


def summary(k, A):
    records = {"k": np.array(k), "A": np.array(A), "kA": np.multiply(k, A)}
    cells = {}
    for name, values in records.items():
        cells[f"bs_{name}_mean"], cells[f"bs_{name}_std"] = values.mean(), values.std(ddof=1)
        cells.update({f"bs_{name}_{q}%": np.percentile(values, q) for q in (2.5, 50, 97.5)})
    cells["gamma"] = np.log10(cells["bs_k_std"] * cells["bs_A_mean"] / cells["bs_kA_std"])
    cells["fold_range"] = cells["bs_kA_97.5%"] / cells["bs_kA_2.5%"]
    cells.update({f"bs_{name}": value for name, value in next(correlations([(k, A)])).items()})
    yield cells


print(json.dumps([list(globals()[sys.argv[1]](**case)) for case in json.load(sys.stdin)]))
