/** The part of an exported script that fits measured x by orthogonal distance. */
import type { MovingComponent } from '../costs/joined-points'
import type { MeasuredCost } from '../costs/measured-x/measured-cost'
import { spanOf, xVariance } from '../costs/measured-x/shifts'
import { type Constant, pythonArray, pythonMatrix } from './python-text'

/** The lines that depend on how derivatives are taken. */
interface Derivatives {
  more: string
  setUp: string
  slopes: string
  settled: string
  residuals: string
}

const BY_COMPLEX_STEP: Derivatives = {
  more: '',
  setUp: '',
  slopes: `nudged = {v: np.imag(self.model({**shifts, v: shifts[v] + 1e-20j * sigmas[v]}, p)) for v in shifts}
            slopes = {v: np.divide(nudged[v], 1e-20 * sigmas[v], np.zeros(len(f)), where=sigmas[v] > 0) for v in shifts}`,
  settled: '1e-8 * sigmas[v]',
  residuals: `def residuals(self, p):
        shifts, target, variance, _ = self.settle(np.real(p))`
}

const BY_DIFFERENCES: Derivatives = {
  more: ', nudges',
  setUp: '\n        self.nudges = nudges',
  slopes: `nudged = lambda v, sign: self.model({**shifts, v: shifts[v] + sign * self.nudges[v]}, p)
            slopes = {v: np.where(sigmas[v] > 0, (nudged(v, 1) - nudged(v, -1)) / (2 * self.nudges[v]), 0) for v in shifts}`,
  settled: '1e-3 * self.nudges[v]',
  residuals: `def residuals(self, p, held=None):
        """With held, the points stay where they are for those parameters."""
        shifts, target, variance, _ = self.settle(p if held is None else held)`
}

const classText = ({ more, setUp, slopes, settled, residuals }: Derivatives): string => `class OrthogonalDistance:
    """The cost where x was measured: the least d^T Vx^-1 d + r^T Vy^-1 r over the shifts d, for r = y - f(x + d).

    parts holds (x, y, f) for each dataset. A source is (on, sigma, correlation), where on is "y", "model" for a
    share of the model, or the number of a variable. floor is a trace of y uncertainty, for points that have none.
    """

    def __init__(self, parts, sources, floor, shifts${more}):
        self.parts, self.sources, self.floor, self.first_shifts = parts, sources, floor, shifts
        self.y = np.concatenate([y for _, y, _ in parts])
        self.ends = np.cumsum([0] + [len(y) for _, y, _ in parts])
        self.moves = any(on == "model" for on, _, _ in sources)
        self.last = None${setUp}

    def model(self, shifts, p):
        values = []
        for (x, _, f), start, end in zip(self.parts, self.ends, self.ends[1:]):
            moved = [row + (shifts[v][start:end] if v in shifts else 0) for v, row in enumerate(x)]
            values.append(f(np.array(moved), p))
        return np.concatenate(values)

    def covariance(self, factors):
        """The sources named in factors, each times its factor, in the two parts that whiten takes."""
        total, common = np.zeros(len(self.y)), []
        chosen = [(sigma * factors[on], rho) for on, sigma, rho in self.sources if on in factors]
        for t, rho in chosen:
            if np.ndim(rho) == 0:
                total = total + (1 - rho) * t**2
                common += [np.sqrt(rho) * t] if rho > 0 else []
        matrices = [np.outer(t, t) * rho for t, rho in chosen if np.ndim(rho) == 2]
        return (np.diag(total) + sum(matrices) if matrices else total), common

    def dense(self, total, common):
        return (np.diag(total) if total.ndim == 1 else total) + sum(np.outer(u, u) for u in common)

    def times(self, total, common, v):
        return (total * v if total.ndim == 1 else total @ v) + sum(u * (u @ v) for u in common)

    def solve(self, total, common, v):
        if total.ndim == 2 or (common and not np.all(total > 0)):
            return np.linalg.solve(self.dense(total, common), v)
        if common:
            u = np.array(common)
            v = v - u.T @ np.linalg.solve(np.eye(len(u)) + (u / total) @ u.T, u @ (v / total))
        return v / total

    def along_y(self, f):
        """The residuals less the pull of a Vy that follows the model, and what such a Vy adds to the cost."""
        r = self.y - f
        if not self.moves:
            return r, 0.0
        total, common = self.covariance({"y": 1, "model": f})
        total = total + (self.floor**2 if total.ndim == 1 else np.diag(self.floor**2))
        moving = self.covariance({"model": f})
        w = self.solve(total, common, r)
        if total.ndim == 1 and not common:
            change = (1 / total - w**2) * moving[0]
        else:
            change = np.sum((np.linalg.inv(self.dense(total, common)) - np.outer(w, w)) * self.dense(*moving), axis=1)
        pull = np.divide(change, f, np.zeros(len(f)), where=f != 0)
        pulled = r - self.times(total, common, pull)
        return pulled, r @ w + whiten(r, total, common)[1] - pulled @ (w - pull)

    def settle(self, p):
        """Moves the points onto the curve's tangents again and again, more gently where they swing to and fro."""
        if self.last is not None and np.array_equal(self.last[0], p):
            return self.last[1]
        shifts = dict(self.first_shifts)
        sigmas = {v: np.sqrt(sum(sigma**2 for on, sigma, _ in self.sources if on == v)) for v in shifts}
        damping, before = np.ones(len(self.y)), {v: 0 for v in shifts}
        for _ in range(500):
            f = self.model(shifts, p)
            ${slopes}
            pulled, rest = self.along_y(f)
            r = pulled + sum(slopes[v] * shifts[v] for v in shifts)
            variance = self.covariance({"y": 1, "model": f, **slopes})
            state = shifts, r + f, variance, rest
            w = self.solve(*variance, r)
            steps = {v: self.times(*self.covariance({v: 1}), slopes[v] * w) - shifts[v] for v in shifts}
            if not any(np.any(np.abs(steps[v]) > ${settled}) for v in shifts):
                break
            swings = np.any([steps[v] * before[v] < -0.5 * np.square(before[v]) for v in shifts], axis=0)
            damping, before = np.where(swings, damping / 2, np.minimum(1, 1.1 * damping)), steps
            shifts = {v: shifts[v] + damping * steps[v] for v in shifts}
        self.last = p.copy(), state
        return state

    ${residuals}
        return whiten(target - self.model(shifts, p), *variance)[0]

    def rest(self, p):
        return self.settle(np.real(p))[3]

    def bars(self, p, part):
        """The y and x error bars of one dataset."""
        factors = {"y": 1, "model": self.model({}, p)}
        y = np.sqrt(sum((sigma * factors[on]) ** 2 for on, sigma, _ in self.sources if on in factors) + 0 * self.y)
        x = np.sqrt(sum(sigma**2 for on, sigma, _ in self.sources if on == 0) + 0 * self.y)
        own = slice(self.ends[part], self.ends[part + 1])
        return y[own], x[own] if len(self.parts[part][0]) == 1 else None`

export const distanceName = (index: number): string => `DISTANCE_${index + 1}`

function sourceText({ follows, size, correlation, points }: MovingComponent): string {
  const on = typeof follows === 'number' ? follows : follows === 'model' ? '"model"' : '"y"'
  if (typeof correlation === 'number') return `(${on}, ${pythonArray(size)}, ${correlation})`
  const whole = Array.from(size, () => new Float64Array(size.length))
  points.forEach((i, a) => points.forEach((j, b) => (whole[i][j] = correlation[a][b])))
  return `(${on}, ${pythonArray(size)}, ${pythonMatrix(whole)})`
}

/** The steps for the slopes. The σ of an implicit curve may be a bare 1, which says nothing of its size. */
function nudgesText({ points }: MeasuredCost): string {
  const [{ isImplicit, x }] = points.datasets
  const nudges = [...points.slopes.keys()].map((v) => {
    if (!isImplicit) return `${v}: ${pythonArray(xVariance(points, v).map((variance) => 1e-3 * Math.sqrt(variance)))}`
    return `${v}: ${(1e-5 * spanOf(x[v])).toPrecision(1)}`
  })
  return `    nudges={${nudges.join(', ')}},`
}

export const distanceClass = (takesComplexStep: boolean): string =>
  classText(takesComplexStep ? BY_COMPLEX_STEP : BY_DIFFERENCES)

const dataName = (index: number): string => `MEASURED_${index + 1}`

export function distanceData(term: MeasuredCost, index: number, p: Float64Array, takesComplexStep: boolean): Constant {
  const shifts = [...(term.shiftsAt(p)?.byVariable ?? [])].map(([v, shift]) => `${v}: ${pythonArray(shift)}`)
  const lines = [
    'dict(',
    `    sources=[${term.points.components.map(sourceText).join(', ')}],`,
    `    floor=${pythonArray(term.scatter.floor.t)},`,
    "    # The search for the true x starts at Fitwright's.",
    `    shifts={${shifts.join(', ')}},`,
    ...(takesComplexStep ? [] : [nudgesText(term)]),
    ')'
  ]
  return [dataName(index), lines.join('\n')]
}

export function distanceInstance(
  { points: { members, datasets } }: MeasuredCost,
  index: number,
  suffixOf: (dataset: number) => string,
  modelOf: (dataset: number) => string
): string {
  const parts = members.map((d, n) => {
    const s = suffixOf(d)
    const model = datasets[n].kind === 'xy' ? `curve(${modelOf(d)}, x, p)` : `expected${s}(p)`
    return `(X${s}, Y${s}, lambda x, p: ${model})`
  })
  return `${distanceName(index)} = OrthogonalDistance([${parts.join(', ')}], **${dataName(index)})`
}
