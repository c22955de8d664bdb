"""The fit's definitions written out directly with NumPy and SciPy: dense matrices and numerical derivatives.

Reads {name: request} from standard input and prints {name: numbers}. It shares no code with the engine, and takes
only the requests of scenarios.ts, whose start values are near the answer.
"""
import json
import sys

import numpy as np
from scipy import integrate, optimize, special, stats

LOSSES = {
    "soft_l1": lambda z: 2 * (np.sqrt(1 + z) - 1),
    "huber": lambda z: np.where(z <= 1, z, 2 * np.sqrt(z) - 1),
    "cauchy": np.log1p,
    "arctan": np.arctan,
    "bisquare": lambda z: np.where(z <= 1, (1 - (1 - z) ** 3) / 3, 1 / 3),
}


class Dataset:
    def __init__(self, spec):
        self.spec, data = spec, spec["data"]
        self.kind = data["type"]
        self.cost = spec.get("cost", {"histogram": "poisson", "unbinned": "nll"}.get(self.kind, "chi2"))
        texts = spec["model"] if isinstance(spec["model"], list) else [spec["model"]]
        self.formulas = [compile(text.replace("^", "**"), "model", "eval") for text in texts]
        if self.kind == "xy":
            columns = data["x"] if isinstance(data["x"], dict) else {"x": data["x"]}
            self.kept = np.setdiff1d(np.arange(len(data["y"])), spec.get("exclude", []))
            self.x = {name: np.array(c, float)[self.kept] for name, c in columns.items()}
            self.y = np.array(data["y"], float)[self.kept]
        elif self.kind == "indexed":
            self.x, self.y = {"i": np.arange(len(data["values"]))}, np.array(data["values"])
        elif self.kind == "histogram":
            self.edges = np.array(data["edges"]) if "edges" in data else np.linspace(*data["range"], data["bins"] + 1)
            self.y = np.array(data["counts"]) if "counts" in data else np.histogram(data["values"], self.edges)[0]
            self.entries = len(data["values"]) if "values" in data else self.y.sum()
        else:
            self.range = data.get("range", [min(data["values"]), max(data["values"])])
            self.y = np.array([v for v in data["values"] if self.range[0] <= v <= self.range[1]])

    def at(self, p, x, n=0):
        return eval(self.formulas[n], {"exp": np.exp, "sqrt": np.sqrt, "pi": np.pi}, {**p, **x})

    def expected(self, p):
        area = lambda a, b: integrate.quad(lambda t: self.at(p, {"x": t}), a, b, epsabs=0, epsrel=1e-12)[0]
        if self.kind == "unbinned":
            return self.at(p, {"x": self.y}) / (area(*self.range) if self.spec.get("normalize") else 1)
        if self.kind == "histogram":
            areas = np.array([area(a, b) for a, b in zip(self.edges, self.edges[1:])])
            if self.spec.get("normalize"):
                return areas / areas.sum() * self.y.sum()
            return areas * (self.entries if self.spec.get("density", True) else 1)
        if len(self.formulas) > 1:
            return np.array([self.at(p, {"i": n}, n) for n in range(len(self.y))])
        return self.at(p, self.x)

    def slope(self, p, name):
        return self.at(p, {**self.x, name: self.x[name] + 1e-20j}).imag / 1e-20


def solve(request):
    datasets = [Dataset(spec) for spec in request["datasets"]]
    squared = [d for d in datasets if d.cost in ("chi2", "gauss_approximation")]
    ends = np.cumsum([len(d.y) for d in squared], dtype=int)
    rows = {d: np.arange(end - len(d.y), end) for d, end in zip(squared, ends)}
    by_name = {d.spec.get("name"): d for d in datasets}
    sources = [(s, [d]) for d in squared for s in d.spec.get("uncertainties", []) if s.get("enabled", True)]
    sources += [(s, [by_name[n] for n in s["datasets"]]) for s in request.get("sharedUncertainties", [])]
    counted = [d for d in squared if d.kind == "histogram" or d.cost == "gauss_approximation"]
    is_correlated = any(s.get("correlation") or "covariance" in s or "correlationMatrix" in s for s, _ in sources)
    is_pearson = all(d.cost == "gauss_approximation" for d in squared) and not is_correlated
    scaled = not sources and not counted and len(squared) == len(datasets)
    moves = any(s.get("axis") == "x" or s.get("reference") == "model" for s, _ in sources) or bool(counted)
    settings = request["parameters"]
    free = [name for name, s in settings.items() if not s.get("fixed")]
    constraints = request.get("constraints", []) + [
        {"names": [name], "means": [s["constraint"]["mean"]], "covariance": [[s["constraint"]["sigma"] ** 2]]}
        for name, s in settings.items()
        if "constraint" in s
    ]
    loss = datasets[0].spec.get("loss")
    named = lambda q: {**{name: s["start"] for name, s in settings.items()}, **dict(zip(free, q))}

    is_measured = any(d.spec.get("xValues") == "measured" for d in datasets)

    def source_matrix(s, members):
        size = sum(len(d.y) for d in members)
        places = np.concatenate([d.kept for d in members]) if s.get("byRow") else np.arange(size)
        rho = np.array(s.get("correlationMatrix", np.where(places[:, None] == places, 1, s.get("correlation", 0))))
        sigmas = np.ones(size) * s.get("value", 0)
        return np.array(s["covariance"]) if "covariance" in s else np.outer(sigmas, sigmas) * rho

    def orthogonal():
        """The parameters and the true x are fitted together. Each x source shifts x by its root times unit normals."""
        roots = []
        for s, members in sources:
            at = np.concatenate([rows[d] for d in members])
            sizes, modes = np.linalg.eigh(source_matrix(s, members))
            root = np.zeros((ends[-1], len(at)))
            root[at] = modes * np.sqrt(np.maximum(sizes, 0))
            roots.append(root)
        on_x = [(name, root) for (s, _), root in zip(sources, roots) if s.get("axis") == "x" for name in squared[0].x]
        on_y = [(s, root @ root.T) for (s, _), root in zip(sources, roots) if s.get("axis") != "x"]
        y, cuts = np.concatenate([d.y for d in squared]), np.cumsum([len(free)] + [root.shape[1] for _, root in on_x])

        def model(z):
            q, *normals = np.split(z, cuts[:-1])
            shift = lambda name: sum(root @ u for (own, root), u in zip(on_x, normals) if own == name)
            return np.concatenate([d.at(named(q), {n: c + shift(n)[rows[d]] for n, c in d.x.items()}) for d in squared])

        vy = lambda f: sum(S * (np.outer(f, f) if s.get("relative") else 1) for s, S in on_y)
        misses = lambda z, V: np.r_[np.linalg.solve(np.linalg.cholesky(V), y - model(z)), z[len(free) :]]
        squares = lambda z: np.sum(misses(z, vy(model(z))) ** 2)
        total = lambda z: squares(z) + np.linalg.slogdet(vy(model(z)))[1]
        z = lowest(total, np.r_[[settings[name]["start"] for name in free], np.zeros(cuts[-1] - len(free))]).x
        V = vy(model(z))
        J = np.transpose([(misses(z + h, V) - misses(z - h, V)) / 2e-6 for h in 1e-6 * np.eye(len(z))])
        C = np.linalg.inv(J.T @ J)[: len(free), : len(free)]
        rise = lambda delta: lowest(lambda rest: total(np.r_[z[0] + delta, rest]), z[1:]).fun - total(z) - 1
        error, ndf = np.sqrt(C[0, 0]), len(y) - len(free)
        return {
            "names": free,
            "values": z[: len(free)].tolist(),
            "covariance": C.tolist(),
            "profile": [optimize.brentq(rise, sign * error / 2, sign * 2 * error, xtol=1e-4 * error) for sign in (-1, 1)],
            "chi2": squares(z),
            "pValue": stats.chi2.sf(squares(z), ndf),
            "ndf": ndf,
        }

    def covariance(p):
        V = np.eye(ends[-1]) * scaled
        for d in counted:
            V[rows[d], rows[d]] += d.expected(p)
        for s, members in sources:
            at, joined = np.concatenate([rows[d] for d in members]), lambda f: np.concatenate([f(d) for d in members])
            S = source_matrix(s, members)
            t = np.ones(len(at))
            if s.get("axis") == "x":
                name = s.get("variable", "x")
                t = joined(lambda d: d.slope(p, name) * (d.x[name] if s.get("relative") else 1))
            elif s.get("relative"):
                t = joined(lambda d: d.expected(p) if s.get("reference") == "model" else d.y)
            V[np.ix_(at, at)] += S * np.outer(t, t)
        return V

    def whitened(q):
        p = named(q)
        parts = [(np.array([p[n] for n in c["names"]]) - c["means"], c["covariance"]) for c in constraints]
        if squared:
            parts.append((np.concatenate([d.y - d.expected(p) for d in squared]), covariance(p)))
        return np.concatenate([[]] + [np.linalg.solve(np.linalg.cholesky(V), r) for r, V in parts])

    def goodness(q):
        counts = [(d.y, d.expected(named(q))) for d in datasets if d.cost == "poisson"]
        return np.sum(whitened(q) ** 2) + sum(2 * np.sum(special.kl_div(n, m)) for n, m in counts)

    def cost(q):
        if loss:
            c = 4.685 if loss == "bisquare" else 1
            return c**2 * np.sum(LOSSES[loss]((whitened(q) / c) ** 2))
        unbinned = sum(-2 * np.sum(np.log(d.expected(named(q)))) for d in datasets if d.cost == "nll")
        return goodness(q) + unbinned + (np.linalg.slogdet(covariance(named(q)))[1] if moves and not is_pearson else 0)

    def lowest(f, start):
        return optimize.minimize(f, start, method="BFGS", jac="3-point", options={"gtol": 1e-6})

    if is_measured:
        return orthogonal()
    best = lowest(cost, [settings[name]["start"] for name in free]).x
    steps = 1e-4 * np.diag(np.abs(best))
    ndf = int(sum(len(d.y) for d in datasets) - len(free) + sum(len(c["names"]) for c in constraints))
    unit = cost(best) / ndf if scaled else 1
    if moves or len(squared) < len(datasets):
        second = lambda a, b: cost(best + a + b) - cost(best + a - b) - cost(best - a + b) + cost(best - a - b)
        C = 2 * np.linalg.inv([[second(a, b) / (4 * a.sum() * b.sum()) for a in steps] for b in steps])
    else:
        J = np.transpose([(whitened(best + h) - whitened(best - h)) / (2 * h.sum()) for h in steps])
        weights = np.ones(len(J))
        if loss:
            z = (whitened(best) / (4.685 if loss == "bisquare" else 1)) ** 2
            weights = (LOSSES[loss](z + 1e-7) - LOSSES[loss](z - 1e-7)) / 2e-7
        C = unit * np.linalg.inv(J.T @ (weights[:, None] * J))

    def excess(delta):
        held = lambda rest: cost(np.r_[best[0] + delta, rest])
        return (lowest(held, best[1:]).fun if len(free) > 1 else held([])) - cost(best) - unit

    error = np.sqrt(C[0, 0])
    has_chi2 = not scaled and all(d.cost != "nll" for d in datasets)
    return {
        "names": free,
        "values": best.tolist(),
        "covariance": C.tolist(),
        "profile": [optimize.brentq(excess, sign * error / 2, sign * 2 * error, xtol=1e-4 * error) for sign in (-1, 1)],
        "chi2": goodness(best) if has_chi2 else None,
        "pValue": stats.chi2.sf(goodness(best), ndf) if has_chi2 else None,
        "ndf": ndf if has_chi2 or scaled else None,
    }


np.seterr(all="ignore")
print(json.dumps({name: solve(request) for name, request in json.load(sys.stdin).items()}))
