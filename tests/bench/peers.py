"""The peers' side of the benchmark: one case, printed as its seconds and its answer."""
import json
import sys
import time

import numpy as np

START = [8, 4.7, 1.3, 0.5]
C = np.repeat([2e-6, 1e-5, 5e-5, 2.5e-4, 1.25e-3], 3)


def peak(x, A, mu, sigma, B):
    return A * np.exp(-((x - mu) ** 2) / (2 * sigma**2)) + B


def peak_jacobian(x, A, mu, sigma, B):
    u = (x - mu) / sigma
    bell = np.exp(-0.5 * u * u)
    slope = A / sigma * bell * u
    return np.array([bell, slope, slope * u, np.ones_like(x)]).T


def with_errors(values, covariance):
    return [*values, *np.sqrt(np.diag(covariance))]


def columns(path):
    return np.fromfile(path).reshape(3, -1)


def peak_scipy(path, jac=None):
    from scipy.optimize import curve_fit

    x, y, sigma = columns(path)
    return lambda: with_errors(*curve_fit(peak, x, y, START, sigma, absolute_sigma=True, jac=jac))


def migrad(cost, *start):
    from iminuit import Minuit

    minuit = Minuit(cost, *start).migrad().hesse()
    return with_errors(minuit.values, np.array(minuit.covariance))


def peak_iminuit(path):
    from iminuit.cost import LeastSquares

    cost = LeastSquares(*columns(path), peak)
    return lambda: migrad(cost, *START)


def peak_lmfit(path):
    from lmfit import Model

    x, y, sigma = columns(path)
    model, weights = Model(peak), 1 / sigma
    start = model.make_params(**dict(zip(model.param_names, START)))

    def fit():
        result = model.fit(y, start, x=x, weights=weights, scale_covar=False)
        return with_errors(result.best_values.values(), result.covar)

    return fit


def unbinned_iminuit(path):
    from iminuit.cost import UnbinnedNLL

    def density(x, mu, sigma):
        return np.exp(-((x - mu) ** 2) / (2 * sigma**2)) / (sigma * np.sqrt(2 * np.pi))

    cost = UnbinnedNLL(np.fromfile(path), density)
    return lambda: migrad(cost, 4.7, 1.5)


def predator_prey_scipy(path):
    from scipy.integrate import odeint
    from scipy.optimize import curve_fit

    def slopes(y, t, a, b, d, c):
        H, L = y
        return [a * H - b * H * L, d * H * L - c * L]

    def model(t, a, b, d, c, H0, L0):
        return odeint(slopes, [H0, L0], t, args=(a, b, d, c)).T.ravel()

    t, *observed = columns(path)
    y = np.concatenate(observed)
    start, sigma = [0.525, 0.024, 0.021, 0.86, 31.5, 4.75], np.full(len(y), 2.0)
    return lambda: with_errors(*curve_fit(model, t, y, start, sigma, absolute_sigma=True))


def groups_scipy(path):
    from scipy.optimize import least_squares
    from scipy.sparse import csr_matrix

    x, y, truths = (column.reshape(-1, 20) for column in columns(path))
    truth = np.r_[0.8, truths[:, :3].ravel()]
    start = truth * np.random.default_rng(0).uniform(0.9, 1.1, len(truth))
    first = 1 + 3 * (np.arange(x.size) // 20)
    places = np.repeat(np.arange(x.size), 4), np.c_[0 * first, first, first + 1, first + 2].ravel()
    sparsity = csr_matrix((np.ones(4 * x.size), places))

    def residuals(p):
        A, k, c = p[1:].reshape(-1, 3).T[:, :, None]
        return ((A * np.exp(-((k * x) ** p[0])) + c - y) / 0.03).ravel()

    return lambda: least_squares(residuals, start, jac_sparsity=sparsity).x[:4].tolist()


def band_numpy(path):
    from scipy.optimize import curve_fit

    x, y, sigma = columns(path)
    best, covariance = curve_fit(peak, x, y, START, sigma, absolute_sigma=True)
    grid = np.linspace(0, 10, 300)[:, None]

    def band():
        draws = np.random.default_rng(0).multivariate_normal(best, covariance, 5000)
        return np.quantile(peak(grid, *draws.T), [0.158655, 0.841345], axis=1)[:, 150]

    return band


def csv_scipy(path):
    from scipy.optimize import curve_fit

    x, y = np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
    return {"answer": with_errors(*curve_fit(peak, x, y, START))}


def refits_scipy(path):
    """Seconds for one warm-started refit, over the first rows of the batch."""
    from scipy.optimize import curve_fit

    def fit(c, y, start):
        return curve_fit(lambda c, A, k: A * (1 - np.exp(-43.11 * k * c)), c, y, start, bounds=([0, 0], [1, np.inf]))[0]

    rows = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(1, 16), max_rows=30)
    random, refits = np.random.default_rng(0), 100
    best = [fit(C, y, [0.5, 100]) for y in rows]
    start = time.perf_counter()
    for y, warm in zip(rows, best):
        for drawn in random.integers(15, size=(refits, 15)):
            fit(C[drawn], y[drawn], warm)
    return {"seconds": (time.perf_counter() - start) / refits / len(rows), "answer": [*best[0], *best[1]]}


def timed(work):
    times, end = [], time.perf_counter() + 1
    while len(times) < 3 or time.perf_counter() < end:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return {"seconds": np.median(times), "answer": list(answer)}


def peak_scipy_jacobian(path):
    return peak_scipy(path, peak_jacobian)


if __name__ == "__main__":
    outcome = globals()[sys.argv[1]](sys.argv[2])
    print(json.dumps(timed(outcome) if callable(outcome) else outcome))
