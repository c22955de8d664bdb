/** The part of an exported script that solves differential equations. */

const STATES = `def states(system, *parameters):
    """A function of the variable for each state of a system. With slope=True, it gives the state's derivative."""
    parameters = [np.asarray(parameter, float) for parameter in parameters]

    def state(n, t, slope=False):
        # A parameter may differ from point to point, as a second variable does.
        t, *columns = np.broadcast_arrays(np.asarray(t, float), *parameters)
        rows = np.reshape(columns, (len(columns), t.size)).T
        values = np.full(t.size, np.nan)
        for row in np.unique(rows, axis=0) if any(np.ndim(parameter) for parameter in parameters) else rows[:1]:
            own = np.all(rows == row, axis=1)
            values[own] = solved(system, *row).at(t.ravel()[own], slope)[n]
        return values.reshape(t.shape)

    count = len(system(*(parameter.flat[0] for parameter in parameters)).start)
    return [functools.partial(state, n) for n in range(count)]


@functools.lru_cache(maxsize=32)
def solved(system, *parameters):
    """All datasets that observe a system share its solution."""
    return Solution(system(*parameters))`

const EQUATIONS = `class Equations:
    """dy/dt = slopes(t, y), with y = start at t = origin.

    Where the slopes hold t, they may jump or bend at restarts, and wherever an entry of pieces(t) changes.
    With has_ramps, slopes takes a function above(u) that stands in for u > 0.
    """

    def __init__(self, slopes, origin, start, has_ramps=False, restarts=None, pieces=None):
        self.slopes = slopes if has_ramps else lambda t, y, above: slopes(t, y)
        self.origin, self.start = float(origin), np.array(start, float)
        self.restarts, self.pieces = restarts, pieces

    def cuts(self, a, b):
        """The ends of the smooth stretches on the way from a to b."""
        low, high = min(a, b), max(a, b)
        places = np.hstack([[], *(self.restarts or []), self.changes(low, high) if self.pieces else []])
        margin = 1e-13 * max(abs(a), abs(b))
        places = np.sort(places[(places > low + margin) & (places < high - margin)])
        places = places[np.diff(places, prepend=low) > margin]
        return [a, *(places if a < b else places[::-1]), b]

    def changes(self, low, high):
        """Halves each gap of a fine grid in which the pieces differ, until it is as narrow as rounding allows."""
        def differ(t, u):
            return np.any([(f != g) & (f == f) for f, g in zip(self.pieces(t), self.pieces(u))], axis=0)

        grid = np.linspace(low, high, 20001)
        left, right = grid[:-1], grid[1:]
        for _ in range(42):
            middle = (left + right) / 2
            left, right = np.append(left, middle), np.append(middle, right)
            kept = np.flatnonzero(differ(left, right))[:100000]
            left, right = left[kept], right[kept]
        return right

    def levels(self, y):
        """The argument of each call of above."""
        levels = []
        self.slopes(self.origin, y, lambda u: levels.append(u) or np.float64(0))
        return np.array(levels, float)

    def right_side(self, sizes, tolerance):
        """The slopes, in which each above(u) is a ramp just wide enough for the solver to follow."""
        first = self.levels(self.start)
        changes = [self.levels(self.start + step) - first for step in np.diag(sizes)]
        widths = 1e4 * tolerance * np.nansum(np.abs([first, *changes]), axis=0) + 1e-300

        def slopes(t, y):
            width = iter(widths)
            return np.array(self.slopes(t, y, lambda u: np.clip(u / next(width), 0, 1)), float)

        def guarded(t, y):
            # A state that runs out, as in h' = -sqrt(h), may stray just below 0.
            values = slopes(t, y)
            return values if np.isfinite(values.sum()) else slopes(t, np.maximum(y, 0))

        return guarded`

const SOLUTION = `class Solution:
    """Goes from the origin to either side as far as it is asked. LSODA changes its method where a system is stiff."""

    TOLERANCE = 1e-11
    MOST_CALLS = 2_000_000

    def __init__(self, equations, sizes=None, tolerance=TOLERANCE):
        self.equations, self.sizes, self.tolerance = equations, sizes, tolerance
        self.ends = {side: (equations.origin, equations.start) for side in (1, -1)}
        self.stretches = []
        self.calls, self.has_failed = 0, False

    def find_sizes(self, end):
        """How large each state gets in its own units, from rough solutions. That sets its absolute tolerance."""
        equations = self.equations
        sizes = np.where(equations.start != 0, np.abs(equations.start), np.abs(equations.start).max() or 1)
        for _ in range(8):
            rough = Solution(equations, sizes, 1e-7)
            rough.extend(end)
            peaks = np.max([0 * sizes, *(np.abs(result.y).max(axis=1) for *_, result in rough.stretches)], axis=0)
            # Growth must not blur the early values.
            most = np.where((equations.start != 0) | rough.has_failed, 1e3 * sizes, np.inf)
            before, sizes = sizes, np.where(peaks > 0, np.clip(peaks, 1e-8 * sizes, most), sizes)
            if np.all(sizes > 1e-4 * before):
                break
        return sizes

    def extend(self, end):
        equations = self.equations
        side = 1 if end > equations.origin else -1
        t, y = self.ends[side]
        if not side * (end - t) > 0 or not np.all(np.isfinite(y)):
            return
        if self.sizes is None:
            self.sizes = self.find_sizes(end)
        slopes = equations.right_side(self.sizes, self.tolerance)
        # A driven system takes short steps, so that it does not stride over a pulse.
        longest = np.inf if equations.restarts is None else abs(end - equations.origin) / 32
        cuts = equations.cuts(t, end)
        for a, b in zip(cuts, cuts[1:]):
            if np.all(np.isfinite(y)):
                y = self.cross(slopes, a, b, y, longest)
        self.ends[side] = end, y

    def cross(self, slopes, a, b, y, longest):
        """Solves one smooth stretch, in the distance s from its beginning."""
        margin = min(4e-15 * max(abs(a), abs(b)), abs(b - a) / 2)
        low, high = min(a, b), max(a, b)

        def inside(s, y):
            # At the ends, a condition must not take the side of the next stretch.
            values = slopes(np.float64(min(max(a + s, low + margin), high - margin)), y)
            self.calls += 1
            # On the way to a pole, the steps would soon be lost in the rounding of s.
            is_tame = (np.abs(values * s) < 1e11 * np.minimum(np.abs(y) + self.sizes, 1e240)).all()
            if not failures and (self.calls > self.MOST_CALLS or not is_tame):
                failures.append(s)
            # With no slopes left, the solver ends at once.
            return np.zeros(len(y)) if failures else values

        failures = []
        options = dict(rtol=self.tolerance, atol=1e-3 * self.tolerance * self.sizes, max_step=longest)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            result = integrate.solve_ivp(inside, (0, b - a), y, method="LSODA", dense_output=True, **options)
        if result.success and not failures:
            self.stretches.append((a, low, high, result))
            return result.y[:, -1]
        self.has_failed = True
        reach = min([*failures, result.t[-1]], key=abs)
        if reach != 0:
            self.stretches.append((a, min(a, a + reach), max(a, a + reach), result))
        return y * np.nan

    def at(self, t, slope):
        """A row for each state. It is NaN beyond where the solution runs away."""
        equations = self.equations
        known = t[np.isfinite(t)]
        for end in sorted({known.min(), known.max()} if known.size else [], key=lambda u: -abs(u - equations.origin)):
            self.extend(end)
        y = np.full((len(equations.start), len(t)), np.nan)
        for a, low, high, result in self.stretches:
            own = (t >= low) & (t <= high)
            if own.any():
                y[:, own] = result.sol(t[own] - a)
        y[:, t == equations.origin] = equations.start[:, None]
        if not slope:
            return y
        slopes = equations.right_side(np.abs(equations.start) if self.sizes is None else self.sizes, self.tolerance)
        return np.transpose([slopes(*point) for point in zip(t, y.T)])`

export const SYSTEM_SOLVER = [STATES, EQUATIONS, SOLUTION].join('\n\n\n')

export const BLEND = `def blend(share, first, second):
    """A choice that passes from the second to the first as share goes from 0 to 1. The other need have no value."""
    mixed = share * first + (1 - share) * second
    return np.where(np.isfinite(mixed), mixed, np.where((share > 0) & np.isfinite(first) | (share == 1), first, second))`
