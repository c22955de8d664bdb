/**
 * What a script calls for sums, integrals, roots and convolutions. Each works on all points at once: its variable gets
 * new axes in front, so that it broadcasts against the arrays that the function holds.
 */
import type { Routine } from '@shared/formula/python-printer'
import { BLEND, SYSTEM_SOLVER } from './python-solver'

export const MEASURED_CURVE = `class MeasuredCurve:
    """Straight lines between its points, and 0 outside."""

    def __init__(self, x, y):
        self.x, self.y = x, y

    def __call__(self, u):
        return np.interp(u, self.x, self.y, left=0, right=0)`

const IN_FRONT = `def in_front(values, shape):
    """A list along a new first axis, to be combined with arrays of this shape."""
    return np.reshape(values, (-1,) + (1,) * len(shape))`

const SERIES = `def series(f, first, last):
    """The sum of f(n) over whole n, both ends included. An endless one is extrapolated if it fades slowly."""
    first, last = np.ceil(np.asarray(first)), np.floor(np.asarray(last))
    if np.any(first == -np.inf):
        return series(lambda n: f(-n), np.maximum(-last, 1), np.inf) + series(f, 0, last)
    shape = np.broadcast(np.asarray(f(first)), first, last).shape
    total = size = np.zeros(shape)
    stages, limit, settled = [], np.nan, False
    for done in range(64, 2**17 + 1, 64):
        n = first + in_front(np.arange(done - 64, done), shape)
        terms = np.where(n <= last, f(n), 0)
        total, size = total + terms.sum(axis=0), size + np.abs(terms).sum(axis=0)
        late = np.abs(terms[32:]).max(axis=0)
        ended = ~(n[-1] < last) | np.isnan(total) | (last == np.inf) & (late * done < 1e-9 * size)
        if done == 64 << len(stages):
            stages.append(total)
            if len(stages) > 2:
                # Where the terms follow a power law, each doubling of their number adds the same share of the last.
                gain, before = total - stages[-2], limit
                share = gain / (stages[-2] - stages[-3])
                limit = total + np.where(np.abs(share) < 0.95, gain * share / (1 - share), 0)
                settled = (last == np.inf) & (np.abs(limit - before) < 1e-8 * size)
            if np.all(ended | settled):
                break
        elif ended.all():
            break
    return np.where(ended, total, np.where((last == np.inf) & (late <= 1e-3 * size), limit, np.nan))`

const INTEGRAL = `def sampled(f, u):
    """f(u), and 0 where it has no value: behind a step, or far out in a tail."""
    values = np.asarray(f(u)) + np.zeros(np.shape(u))
    return np.where(np.isfinite(values), values, 0)


def integral(f, low, high, points=(), corners=()):
    """The integral of f, which may peak, jump or be singular at the limits and at points, and bend at corners.

    The range is cut at the points and halfway between them. Each stretch runs outwards from its anchor in the
    logarithm of the distance, so that a narrow peak and a long tail are both resolved.
    """
    low, high = np.asarray(low), np.asarray(high)
    a, b = np.minimum(low, high), np.maximum(low, high)
    shape = np.broadcast(np.asarray(f(np.clip(1.0, a, b))), a, b).shape
    cuts = [np.clip(np.nan_to_num(np.real(point), posinf=0, neginf=0), a, b) for point in points or [0.0]]
    cuts = np.sort([np.broadcast_to(cut, shape) for cut in [a, *cuts, b]], axis=0)
    anchor, half = np.concatenate([cuts[:-1], cuts[1:]]), np.diff(cuts, axis=0) / 2
    length = np.where(np.isfinite(anchor), np.concatenate([half, half]), 0)
    sign = in_front(np.repeat([1, -1], len(half)), shape)
    used = np.any(length.reshape(len(length), -1) > 0, axis=1)
    if not used.any():
        return np.zeros(shape) + (b - a)
    return np.sign(high - low) * over_stretches(f, anchor[used], sign[used], length[used], corners)


def over_stretches(f, anchor, sign, length, corners):
    """Adds up the stretches along the first axis, with ever more Gauss-Legendre panels until the sum stands still."""
    def density(distance):
        return sampled(f, anchor + sign * distance) * distance

    def beyond(end, factor):
        """What lies beyond an end, if f goes on as a power law."""
        outer, inner = density(end), density(end * factor)
        power = np.log(np.abs(inner / outer)) / np.log(2)
        return np.where(power > 0.01, outer / power, 0)

    endless = np.isinf(length)
    far = np.where(endless, 1e27, length)
    near = np.minimum(far, np.maximum(1e-12 * np.abs(anchor), np.where(endless, 1e-27, 1e-11 * length)))
    if endless.any():
        probes = near * (far / near) ** in_front(np.linspace(0, 1, 64), anchor.shape)
        sizes = np.abs(density(probes))
        counts = sizes > 1e-13 * sizes.max(axis=0)
        last = np.minimum(far, 8 * np.where(counts, probes, near).max(axis=0))
        first = np.maximum(near, np.where(counts, probes, last).min(axis=0) / 8)
        near, far = np.where(endless, first, near), np.where(endless, last, far)
    ends = beyond(near, 2) + (np.where(endless, beyond(far, 0.5), 0) if endless.any() else 0)
    # The distance is far * exp(-span * t**2), for t from 0 to 1.
    span = np.nan_to_num(np.log(far / near))
    bends = np.sqrt([np.log(far / (sign * (np.real(corner) - anchor))) / span for corner in corners] or [span + 1])
    bends = np.sort(np.where(bends < 1, bends, 1), axis=0)[: np.sum(bends < 1, axis=0).max()]
    nodes, weights = (in_front(part, (0,) + anchor.shape) for part in gauss_rule(6 if len(bends) > 50 else 16))
    batch, before = 1 + 2**12 // anchor.size, np.nan
    for panels in 2 ** np.arange(2, 12):
        even = in_front(np.linspace(0, 1, panels + 1), anchor.shape) + np.zeros(anchor.shape)
        edges = np.sort(np.concatenate([even, bends]), axis=0)
        total, size = ends.sum(axis=0), 0
        for k in range(0, len(edges) - 1, batch):
            widths = np.diff(edges[k : k + batch + 1], axis=0)
            t = edges[k : k + len(widths)] + nodes * widths
            terms = density(far * np.exp(-span * t**2)) * (2 * span * t * weights * widths)
            total, size = total + terms.sum(axis=(0, 1, 2)), size + np.abs(terms).sum(axis=(0, 1, 2))
        allowed = 1e-7 * size + 1e-11 * np.max(size) + 1e-2 * np.abs(ends).sum(axis=0) + 1e-280
        if np.all(np.abs(total - before) <= allowed):
            return total
        before = total
    warnings.warn("An integral did not settle. Add the places where its integrand peaks or jumps to its points.")
    return total


def gauss_rule(count):
    """Nodes and weights from 0 to 1."""
    nodes, weights = special.roots_legendre(count)
    return (nodes + 1) / 2, weights / 2`

const SOLVE = `def solve(f, low=-np.inf, high=np.inf):
    """The v with f(v) = 0: the first from the lower limit on, or without limits the nearest to 0."""
    low, high = np.sort(np.broadcast_arrays(low, high), axis=0)
    centre = np.where(np.isfinite(low), low, np.where(np.isfinite(high), high, 0.0))
    at_centre = np.asarray(f(centre))
    shape = np.broadcast(at_centre, low, high).shape
    # The rungs are closest where the roots and poles of periodic functions lie.
    ladder = np.append(0, 2 ** np.union1d(np.arange(-100, 150, 0.5), np.arange(-1, 7, 1 / 64)))
    if np.all(np.isfinite(high - low)):
        ends = ladder[ladder < 1 / 64]
        shares = np.unique(np.concatenate([ends, np.linspace(0, 1, 257), 1 - ends]))
        root = first_root(f, low + (high - low) * in_front(shares, shape))
    elif np.any(np.isfinite(low) | np.isfinite(high)):
        root = first_root(f, centre + np.where(np.isfinite(low), 1, -1) * in_front(ladder, shape))
    else:
        above, below = (first_root(f, side * in_front(ladder, shape)) for side in (1, -1))
        root = np.where(np.isnan(above) | (-below < above * (1 - 1e-9)), below, above)
        # A 0 that always solves the equation, as in m = tanh(a * m), counts only if nothing else does.
        root = np.where((at_centre == 0) & np.any(at_centre != 0), 0, root)
    return np.where(np.isnan(root) & (at_centre == 0), centre, root)


def with_dips(f, places):
    """Places and their values. Where f turns back before 0, a place moves to the turn, which may part two roots."""
    places, values = (np.array(rows) for rows in np.broadcast_arrays(places, np.asarray(f(places))))
    dips = np.minimum(values[:-2] / values[1:-1], values[2:] / values[1:-1]) > 1 + 1e-9
    for _ in range(4):
        if not dips.any():
            break
        k, moves = dips.argmax(axis=0)[None], dips.any(axis=0)
        a, turn, b = (np.take_along_axis(places, k + n, axis=0) for n in range(3))
        sign, reach = np.sign(np.take_along_axis(values, k + 1, axis=0)), np.abs(b - a)
        for n in range(10):
            trials = turn + reach / 4**n * in_front(np.linspace(-1, 1, 9), moves.shape)
            trials = np.clip(trials, np.minimum(a, b), np.maximum(a, b))
            best = np.nan_to_num(sign * np.asarray(f(trials)), nan=np.inf).argmin(axis=0)[None]
            turn = np.where(moves, np.take_along_axis(trials, best, axis=0), turn)
        np.put_along_axis(places, k + 1, turn, axis=0)
        np.put_along_axis(values, k + 1, np.asarray(f(turn)), axis=0)
        np.put_along_axis(dips, k, False, axis=0)
    return places, values


def first_root(f, places):
    """Bisects the first gap along the first axis in which f changes sign or ceases to exist, then the next."""
    places, values = with_dips(f, places)
    signs = np.sign(values)
    gaps = (signs[:-1] * signs[1:] < 0) | (np.isnan(signs[:-1]) != np.isnan(signs[1:]))
    # What stays at 0 has only run out of digits.
    gaps |= (signs[1:] == 0) & (np.abs(signs[:-1]) == 1) & (np.roll(signs, -2, axis=0)[:-1] != 0)
    root = np.full(places.shape[1:], np.nan)
    while gaps.any():
        k = gaps.argmax(axis=0)[None]
        a, b, fa, fb = (np.take_along_axis(rows, k + n, axis=0)[0] for rows in (places, values) for n in (0, 1))
        inside, outside, sign = np.where(np.isnan(fa), [b, a, np.sign(fb)], [a, b, np.sign(fa)])
        for _ in range(54):
            middle = (inside + outside) / 2
            same = np.sign(np.asarray(f(middle))) == sign
            inside, outside = np.where(same, middle, inside), np.where(same, outside, middle)
        # A pole or a jump changes the sign too.
        rest = np.abs(np.asarray(f(outside)))
        found = gaps.any(axis=0) & (rest <= 1e-6 * np.fmax(np.abs(fa), np.abs(fb)))
        found &= rest <= np.fmin(np.abs(fa), np.abs(fb))
        root = np.where(found, outside, root)
        np.put_along_axis(gaps, k, False, axis=0)
        gaps &= ~found
    return root`

const CONVOLVE = `def convolve(f, g, x, points=([], []), corners=([], [])):
    """The integral of f(u) * g(x - u) over all u. points and corners hold a list for each side."""
    def at(t):
        places = ([*of_f, *(t - place for place in of_g)] for of_f, of_g in (points, corners))
        return integral(lambda u: f(u) * g(t - u), -np.inf, np.inf, *places)

    x = np.asarray(x)
    return interpolated(at, x) if x.size > 500 and np.ndim(f(np.float64(1)) * g(np.float64(1))) == 0 else at(x)


def interpolated(f, x):
    """A costly f at many places. It is worked out at some, and at more only where cubics through those are wrong."""
    places, back = np.unique(np.where(np.isfinite(x), x, 0), return_inverse=True)
    known = np.unique(np.linspace(0, len(places) - 1, 129).astype(int))
    values = f(places[known])
    doubtful = np.diff(known) > 1

    def cubic(t):
        near = np.clip(np.searchsorted(places[known], t) - 2, 0, len(known) - 4) + np.arange(4)[:, None]
        u = places[known[near]]
        shares = (np.prod([(t - u[m]) / (u[n] - u[m]) for m in range(4) if m != n], axis=0) for n in range(4))
        return sum(share * value for share, value in zip(shares, values[near]))

    while doubtful.any():
        new = (known[:-1] + known[1:])[doubtful] // 2
        exact = f(places[new])
        wrong = new[~(np.abs(cubic(places[new]) - exact) <= 1e-8 * np.abs(exact) + 1e-11 * np.abs(values).max())]
        order = np.argsort(np.append(known, new))
        known, values = np.append(known, new)[order], np.append(values, exact)[order]
        doubtful = (np.diff(known) > 1) & (np.isin(known[:-1], wrong) | np.isin(known[1:], wrong))
    return (values if len(known) == len(places) else cubic(places))[back].reshape(x.shape)`

const CONVOLVE_MEASURED = `def convolve_measured(f, g, x, points, knots):
    """The same for a g that is straight between its knots and 0 outside, by FFT over cells much finer than those."""
    x, knots = np.asarray(x), np.sort(np.real([np.asarray(knot) for knot in knots]), axis=0)
    count = len(knots) - 1
    is_plain = knots.ndim == 1 and np.ndim(f(np.float64(1)) * g(np.float64(1))) == 0
    share = (knots[-1] - knots[0]) / (knots[-1] - knots[0] + np.ptp(x))
    if not (is_plain and 16 * count < 2**22 * share):
        return convolve(f, g, x, (points, [knots[0], knots[-1]]), ([], knots))
    count *= max(16, 2 ** int(np.log2(2**17 * share / count)))
    h = (knots[-1] - knots[0]) / count
    heights = np.asarray(g(knots[0] + h * np.clip(np.arange(count + 1), 1e-7, count - 1e-7)))
    places = x.min() + h * np.arange(-2, np.ptp(x) / h + 3)
    starts = places[0] - knots[-1] + h * np.arange(len(places) + count - 1)
    # In each cell, the integrals of f and of f times a ramp from 0 to 1.
    nodes, weights = gauss_rule(3)
    values = sampled(f, starts + h * nodes[:, None])
    whole, ramp = h * weights @ values, h * (weights * nodes) @ values
    beside = np.any([np.abs(starts - np.real(point)) < 8 * h for point in points or [0]], axis=0)
    if beside.any():
        a = starts[beside]
        whole[beside] = integral(f, a, a + h, points)
        ramp[beside] = integral(lambda u: f(u) * (u - a) / h, a, a + h, points)
    result = signal.fftconvolve(whole - ramp, heights[1:], "valid") + signal.fftconvolve(ramp, heights[:-1], "valid")
    return interpolate.CubicSpline(places, result)(x)`

/** With all that each calls. `without_overflow` comes with the wide numbers. */
const DEFINITIONS: Record<Routine, string[]> = {
  series: [SERIES, IN_FRONT],
  integral: [INTEGRAL, IN_FRONT],
  solve: [SOLVE, IN_FRONT],
  convolve: [CONVOLVE, INTEGRAL, IN_FRONT],
  convolve_measured: [CONVOLVE, CONVOLVE_MEASURED, INTEGRAL, IN_FRONT],
  without_overflow: [],
  states: [SYSTEM_SOLVER],
  Equations: [SYSTEM_SOLVER],
  blend: [BLEND]
}

export function routineDefinitions(routines: ReadonlySet<Routine>): string[] {
  return [...new Set([...routines].flatMap((routine) => DEFINITIONS[routine]))]
}

export function importsFor(routines: ReadonlySet<Routine>, more: readonly string[]): string {
  const solves = routines.has('states')
  const warns = solves || routineDefinitions(routines).includes(INTEGRAL)
  const standard = [...(solves ? ['functools'] : []), 'sys', ...(warns ? ['warnings'] : [])]
  const fromScipy = ['optimize', 'special', ...more]
  if (solves) fromScipy.push('integrate')
  if (routines.has('convolve_measured')) fromScipy.push('interpolate', 'signal')
  const imports = standard.map((module) => `import ${module}\n`).join('')
  return `${imports}\nimport numpy as np\nfrom scipy import ${fromScipy.sort().join(', ')}`
}
