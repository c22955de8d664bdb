/** The parts of a script that take derivatives by central differences, for models that a complex step cannot pass. */
import { concatenate, norm } from '@shared/numeric/arrays'
import type { Problem } from '../problem/problem'
import type { BestFit } from '../uncertainty/covariance'

export const SLOPE_BY_DIFFERENCES = `def slope(model, x, p, variable, sigma):
    """df/dx, which projects an uncertainty of x onto y."""
    h = np.zeros(x.shape)
    h[variable] = 1e-3 * np.abs(sigma)
    rise, run = curve(model, x + h, p) - curve(model, x - h, p), ((x + h) - (x - h))[variable]
    return np.divide(rise, run, np.zeros(len(run)), where=run > 0)`

/** In standard deviations. A step must change the model by more than its rounding, also where the data lie exactly on it. */
export function stepFor({ datasets, scaled }: Problem, unit: number): number {
  const size = norm(concatenate(datasets.flatMap(({ x, y, isImplicit }) => (isImplicit ? x : [y]))))
  // The steps of a solver leave more noise than rounding does.
  const [usual, share] = datasets.some(({ models }) => models[0].isDynamic) ? [1e-2, 1e-6] : [1e-3, 1e-9]
  const least = scaled ? (share * size) / Math.sqrt(unit || 1) : 0
  return Number(Math.max(usual, least).toPrecision(1))
}

export function gaussNewtonByDifferences(fit: BestFit, holds: boolean): string {
  const held = holds ? ', held=p' : ''
  return `def covariance_factor(p):
    """B with C = B B^T = (J^T J)^-1 for the weighted residuals. J comes from central differences."""
    steps = (p + ${stepFor(fit.cost.problem, fit.covariance.unit)} * SCALE.T) - p
    middle = residuals(p)
    sides = [[sign * (residuals(p + sign * step${held}) - middle) for step in steps] for sign in (1, -1)]
    # At a limit the model may exist on one side only.
    jacobian = np.nanmean(sides, axis=0).T * np.sqrt(weights(p))[:, None]
    return steps.T @ np.linalg.inv(np.linalg.qr(jacobian, mode="r")) * np.sqrt(scatter(p))`
}

/** For models that are too slow for the thousands of values that a simplex takes. */
export const MINIMISE_BY_SLOPES = `def minimise():
    """The search runs in units of SCALE, in which the cost is nearly a round bowl and needs few steps."""
    def parameters(z):
        return np.clip(START + SCALE @ z, LOWER, UPPER)

    def scaled_cost(z):
        value = (cost(parameters(z)) - first) / (2 * UNIT)
        return value if np.isfinite(value) else 1e100

    def gradient(z):
        return np.array([scaled_cost(z + h) - scaled_cost(z - h) for h in 1e-3 * np.eye(len(z))]) / 2e-3

    def room(z):
        """The distance to each limit."""
        p, sizes = START + SCALE @ z, np.tile(np.linalg.norm(SCALE, axis=1), 2)
        return np.nan_to_num(np.minimum(np.append(p - LOWER, UPPER - p) / sizes, 1e3), nan=1e3)

    first, z = cost(START), np.zeros(SCALE.shape[1])
    if len(z):
        limits, options = dict(type="ineq", fun=room), dict(ftol=1e-8, maxiter=50)
        z = optimize.minimize(scaled_cost, z, method="SLSQP", jac=gradient, constraints=limits, options=options).x
    return parameters(z)`
