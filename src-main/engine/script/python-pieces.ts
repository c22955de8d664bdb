/** The fixed parts of an exported script. Each is included only where the fit needs it. */
import type { LossName, Weighting } from '@shared/contract/request'

export const LOSS_DEFINITIONS: Record<LossName, [value: string, slope: string]> = {
  linear: ['z', 'np.ones_like(z)'],
  soft_l1: ['2 * (np.sqrt(1 + z) - 1)', '1 / np.sqrt(1 + z)'],
  huber: ['np.where(z <= 1, z, 2 * np.sqrt(z) - 1)', '1 / np.sqrt(np.maximum(z, 1))'],
  cauchy: ['np.log1p(z)', '1 / (1 + z)'],
  arctan: ['np.arctan(z)', '1 / (1 + z**2)'],
  bisquare: ['(1 - np.maximum(1 - z, 0) ** 3) / 3', 'np.maximum(1 - z, 0) ** 2']
}

export const CURVE = `def curve(model, x, p):
    """The model at the points x (one row for each variable). Where it reads 0/0, its limit."""
    x = np.atleast_2d(x)
    y = model(*x, *p) + np.zeros(x.shape[1])
    if np.isnan(y).any():
        span = np.ptp(x.real, axis=1, keepdims=True) / np.sqrt(1 + np.arange(len(x)))[:, None]
        right, left = (np.isfinite(model(*(x.real + h * span), *p.real)) for h in (2e-4, -2e-4))
        near = lambda h: model(*(x + h * span), *p)
        both = (4 * (near(1e-4) + near(-1e-4)) - near(2e-4) - near(-2e-4)) / 6
        y = np.where(np.isnan(y), np.where(left & right, both, np.where(right, near(1e-12), near(-1e-12))), y)
    return y`

export const SLOPE = `def slope(model, x, p, variable):
    """df/dx, which projects an uncertainty of x onto y."""
    h = np.zeros((len(x), 1))
    h[variable] = 1e-20 * (np.ptp(x[variable]) or 1)
    return np.imag(curve(model, x + 1j * h, p)) / h[variable]`

export const INTEGRALS = `NODES, NODE_WEIGHTS = np.polynomial.legendre.leggauss(16)
PANELS = {}


def integrals(model, edges, p):
    """The model's integral between each two edges, with as many Gauss-Legendre panels as it needs at the first p."""
    def by_panels(p, panels):
        # The nodes crowd towards the edges, where a tail may reach into a very wide bin.
        angles = np.pi / 2 * ((np.arange(panels)[:, None] + (NODES + 1) / 2) / panels).ravel()
        weights = np.tile(NODE_WEIGHTS, panels) * np.sin(2 * angles) * np.pi / (4 * panels)
        widths = np.diff(edges)
        values = curve(model, (edges[:-1, None] + widths[:, None] * np.sin(angles) ** 2).ravel(), p)
        return values.reshape(len(widths), -1) @ weights * widths

    key = model, id(edges)
    if key not in PANELS:
        choices = [2**k for k in range(14) if k == 0 or 2**k * len(edges) <= 2**14]
        finest = by_panels(p, choices[-1])
        agrees = lambda panels: np.allclose(by_panels(p, panels), finest, 1e-9, 1e-14 * np.abs(finest).max())
        PANELS[key] = next(filter(agrees, choices), choices[-1])
    return by_panels(p, PANELS[key])`

export const DEVIANCE = `def deviance(counts, expected):
    """-2 ln L of Poisson counts, less its value for a perfect match."""
    if np.any(expected < 0):
        return np.inf
    return 2 * np.sum(expected - counts + special.xlogy(counts, counts) - special.xlogy(counts, expected))`

const QUASI_DEVIANCES: Record<Weighting, string> = {
  '1/y': 'np.abs(f) * (special.xlog1py(y / f, u) - u)',
  '1/y^2': 'u - np.log1p(u)'
}

export const quasiDeviance = (weighting: Weighting): string => `def quasi_deviance(y, f):
    """Its minimum is where a fit settles that is weighted by its own curve again and again.

    The sum of weighted squares would not do: a curve could lower that by lowering its own weights.
    """
    u = (y - f) / f
    return 2 * np.sum(${QUASI_DEVIANCES[weighting]}) if np.all(f * np.sum(y) > 0) else np.inf`

export const PULLS = `def pulls(constraints, p):
    """A constraint holds places in p, their means, and the Cholesky factor of their covariance."""
    return np.hstack([[], *(np.linalg.solve(factor, p[places] - means) for places, means, factor in constraints)])`

export const WHITEN = `def whiten(residuals, total, common):
    """Residuals made independent with variance 1, and ln det V, for V = total + the sum of outer(u, u) over common.

    total is a matrix, or its diagonal. With a diagonal, no N x N matrix is formed.
    """
    if total.ndim == 1 and np.all(total > 0):
        sigma = np.sqrt(total)
        white, log_det = residuals / sigma, np.sum(np.log(total))
        if common and np.all(np.isfinite(common)):
            modes, sizes, _ = np.linalg.svd(np.transpose(common) / sigma[:, None], full_matrices=False)
            white = white + modes @ (((1 + sizes**2) ** -0.5 - 1) * (modes.T @ white))
            log_det += np.sum(np.log1p(sizes**2))
        return white, log_det
    if total.ndim == 1 and np.sum(~(total > 0)) > len(common):
        return residuals * np.nan, np.nan
    try:
        factor = np.linalg.cholesky((np.diag(total) if total.ndim == 1 else total) + sum(np.outer(u, u) for u in common))
    except np.linalg.LinAlgError:
        return residuals * np.nan, np.nan
    return np.linalg.solve(factor, residuals), 2 * np.sum(np.log(np.diag(factor)))`

export const MINIMISE = `def minimise():
    """The search runs in units of SCALE, so that parameters of any size and correlation are alike to it."""
    def scaled_cost(z):
        p = START + SCALE @ z
        inside = np.clip(p, LOWER, UPPER)
        # A slope beyond a limit lets the search slide along it, where a wall would stop it.
        beyond = np.sum(np.divide(p - inside, np.linalg.norm(SCALE, axis=1), np.zeros(len(p)), where=p != inside) ** 2)
        value = cost(inside) / UNIT + beyond
        return value if np.isfinite(value) else np.inf

    z = np.zeros(SCALE.shape[1])
    for _ in range(2 if len(z) else 0):
        simplex = np.vstack([z, z + np.eye(len(z)) / 2])
        options = dict(initial_simplex=simplex, xatol=1e-6, fatol=1e-9, maxiter=2000 * len(z), adaptive=len(z) > 2)
        z = optimize.minimize(scaled_cost, z, method="Nelder-Mead", options=options).x
    return np.clip(START + SCALE @ z, LOWER, UPPER)`

export const GAUSS_NEWTON = `def covariance_factor(p):
    """B with C = B B^T = (J^T J)^-1 for the weighted residuals. The complex step gives J to full precision."""
    jacobian = np.column_stack([np.imag(residuals(p + 1e-20j * step)) / 1e-20 for step in SCALE.T])
    jacobian *= np.sqrt(weights(p))[:, None]
    return SCALE @ np.linalg.inv(np.linalg.qr(jacobian, mode="r")) * np.sqrt(scatter(p))`

export const HESSIAN = `def covariance_factor(p):
    """B with C = B B^T = 2 H^-1, for the Hessian H of the cost."""
    steps = 0.01 * SCALE.T
    hessian = np.array(
        [[cost(p + a + b) - cost(p + a - b) - cost(p - a + b) + cost(p - a - b) for a in steps] for b in steps]
    ) / (4 * 0.01**2)
    if np.all(np.isfinite(hessian)) and np.linalg.eigvalsh(hessian).min() > 0:
        return SCALE @ np.linalg.cholesky(2 * np.linalg.inv(hessian))
    print("The cost has no usable Hessian here, so the errors are Fitwright's, not checked.", file=sys.stderr)
    return SCALE`

export const NO_HESSIAN = `def covariance_factor(p):
    """The cost is not smoothly curved here, so differences of the cost give no Hessian."""
    print("The cost has no usable Hessian here, so the errors are Fitwright's, not checked.", file=sys.stderr)
    return SCALE`

export const DERIVED = `def derived(p):
    known = dict(zip(NAMES, p))
    for name, (function, arguments) in DERIVED.items():
        known[name] = np.float64(function(*map(known.get, arguments)))
    return np.array([known[name] for name in DERIVED])


def print_derived(p, factor):
    """The errors are propagated to first order, along the columns of the covariance's factor."""
    slopes = [(derived(p + 1e-3 * step) - derived(p - 1e-3 * step)) / 2e-3 for step in factor.T]
    for n, (name, value) in enumerate(zip(DERIVED, derived(p))):
        error = float(np.linalg.norm([slope[n] for slope in slopes]))
        rest = f"({WITHOUT_ERROR[name]})" if name in WITHOUT_ERROR else f"+/- {error!r}"
        print(f"derived: {name} = {float(value)!r} {rest}")`

const ERRORS = 'errors = np.linalg.norm(covariance_factor(best), axis=1) if SCALE.size else np.zeros(len(best))'
const FACTOR_AND_ERRORS = `factor = covariance_factor(best) if SCALE.size else SCALE
    errors = np.linalg.norm(factor, axis=1)`

export const main = (hasDerived: boolean, hasCheck: boolean): string => `def main():
    np.seterr(all="ignore")
    sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")${hasCheck ? '\n    check_models()' : ''}
    best = minimise()
    ${hasDerived ? FACTOR_AND_ERRORS : ERRORS}
    for name, value, error in zip(NAMES, best, errors):
        if name in WITHOUT_ERROR:
            print(f"{name} = {float(value)!r} ({WITHOUT_ERROR[name]})")
        else:
            print(f"{name} = {float(value)!r} +/- {float(error)!r}")${hasDerived ? '\n    print_derived(best, factor)' : ''}
    if "--no-plot" not in sys.argv:
        plot(best)


if __name__ == "__main__":
    main()`
