/** The fixed parts of an exported script. Each is included only where the fit needs it. */
import type { LossName } from '@shared/contract/request'
import type { FunctionName } from '@shared/formula/syntax'

/** Written so that they carry the imaginary part of a complex-step derivative through. */
export const FUNCTION_DEFINITIONS: Partial<Record<FunctionName, string>> = {
  abs: 'def absolute(u):\n    return np.where(np.real(u) < 0, -u, u)',
  min: 'def minimum(u, v):\n    return np.where(np.real(u) <= np.real(v), u, v)',
  max: 'def maximum(u, v):\n    return np.where(np.real(u) >= np.real(v), u, v)',
  step: 'def step(u):\n    return np.where(np.real(u) >= 0, 1.0, 0.0)',
  sinc: 'def sinc(u):\n    return np.where(np.abs(u) < 1e-4, 1 - u**2 / 6, np.sinc(u / np.pi))',
  lgamma: 'def log_gamma(u):\n    return special.gammaln(np.real(u)) + (u - np.real(u)) * special.digamma(np.real(u))',
  atan2:
    'def arctan2(v, u):\n    a, b = np.real(v), np.real(u)\n    return np.arctan2(a, b) + (b * (v - a) - a * (u - b)) / (a**2 + b**2)'
}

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
        h = 1e-7 * np.ptp(x, axis=1, keepdims=True)
        right, left = model(*(x + h), *p), model(*(x - h), *p)
        y = np.where(np.isnan(y), np.where(np.isnan(left), right, (left + right) / 2), y)
    return y`

export const SLOPE = `def slope(model, x, p, variable):
    """df/dx, which projects an uncertainty of x onto y."""
    h = np.zeros((len(x), 1))
    h[variable] = 1e-20 * (np.ptp(x[variable]) or 1)
    return np.imag(curve(model, x + 1j * h, p)) / h[variable]`

export const INTEGRALS = `def integrals(model, edges, p, panels):
    """The model's integral between each two edges, by Gauss-Legendre panels."""
    nodes, weights = np.polynomial.legendre.leggauss(16)
    shares = ((np.arange(panels)[:, None] + (nodes + 1) / 2) / panels).ravel()
    widths = np.diff(edges)
    values = curve(model, (edges[:-1, None] + widths[:, None] * shares).ravel(), p)
    return values.reshape(len(widths), -1) @ np.tile(weights, panels) * widths / (2 * panels)`

export const DEVIANCE = `def deviance(counts, expected):
    """-2 ln L of Poisson counts, less its value for a perfect match."""
    if np.any(expected < 0):
        return np.inf
    return 2 * np.sum(expected - counts + special.xlogy(counts, counts) - special.xlogy(counts, expected))`

export const WHITEN = `def whiten(residuals, variance):
    """Residuals made independent with variance 1, and ln det V. V is a matrix, or its diagonal."""
    if variance.ndim == 1:
        return residuals / np.sqrt(variance), np.sum(np.log(variance))
    factor = np.linalg.cholesky(variance)
    return np.linalg.solve(factor, residuals), 2 * np.sum(np.log(np.diag(factor)))`

export const MINIMISE = `def minimise():
    """The search runs in units of SCALE, so that parameters of any size and correlation are alike to it."""
    def scaled_cost(z):
        p = START + SCALE @ z
        value = cost(p) if np.all((LOWER <= p) & (p <= UPPER)) else np.inf
        return value / UNIT if np.isfinite(value) else np.inf

    z = np.zeros(SCALE.shape[1])
    for _ in range(2 if len(z) else 0):
        simplex = np.vstack([z, z + np.eye(len(z)) / 2])
        options = dict(initial_simplex=simplex, xatol=1e-6, fatol=1e-9, maxiter=2000 * len(z), adaptive=len(z) > 2)
        z = optimize.minimize(scaled_cost, z, method="Nelder-Mead", options=options).x
    return START + SCALE @ z`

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
    return SCALE @ np.linalg.cholesky(2 * np.linalg.inv(hessian))`

export const MAIN = `def main():
    np.seterr(all="ignore")
    sys.stdout.reconfigure(encoding="utf-8")
    best = minimise()
    errors = np.linalg.norm(covariance_factor(best), axis=1) if SCALE.size else np.zeros(len(best))
    for name, value, error in zip(NAMES, best, errors):
        if name in WITHOUT_ERROR:
            print(f"{name} = {float(value)!r} ({WITHOUT_ERROR[name]})")
        else:
            print(f"{name} = {float(value)!r} +/- {float(error)!r}")
    if "--no-plot" not in sys.argv:
        plot(best)


if __name__ == "__main__":
    main()`
