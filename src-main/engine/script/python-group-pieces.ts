/** The fixed parts of a script for groups. Their work grows in proportion to the groups. */

export const GROUP = `class Group:
    """One part of the cost. places says where its parameters stand among all values.

    The columns of scale are steps of those parameters, each about one error long. The first SHARED move the shared
    parameters, with the group's own following. The others move the group alone.
    """

    def __init__(self, label, places, scale, cost, plot, residuals=None, weights=None, has_minimum=True):
        self.label, self.places, self.scale, self.has_minimum = label, np.array(places, int), scale, has_minimum
        self.cost, self.plot, self.residuals, self.weights = cost, plot, residuals, weights`

export const TAKING = `def taking(model, variables, places):
    """The model as a function of a longer list of parameters, of which it takes those at places."""
    return lambda *arguments: model(*arguments[:variables], *(arguments[variables + n] for n in places))`

export const JACOBIAN_BY_COMPLEX_STEP = `def jacobian(group, p):
    """Of the residuals, along the columns of scale. The complex step gives it to full precision."""
    return np.transpose([np.imag(group.residuals(p + 1e-20j * column)) / 1e-20 for column in group.scale.T])`

export const jacobianByDifferences = (step: number, holds: boolean): string => `def jacobian(group, p):
    """Of the residuals, along the columns of scale, by central differences."""
    middle = group.residuals(p)
    side = lambda h: [(group.residuals(p + h * column${holds ? ', held=p' : ''}) - middle) / h for column in group.scale.T]
    # At a limit the model may exist on one side only.
    return np.nanmean([side(${step}), side(-${step})], axis=0).T`

export const GAUSS_NEWTON = `def gradient(group, p):
    """Half that of the cost, along the columns of scale."""
    return jacobian(group, p).T @ (group.weights(p) * group.residuals(p))


def curvature(group, p):
    """Half the Hessian of the cost, as Gauss-Newton has it."""
    slopes = jacobian(group, p)
    return slopes.T @ (group.weights(p)[:, None] * slopes)`

export const gradientByDifferences = (step: number): string => `def gradient(group, p):
    """Half that of the cost, along the columns of scale."""
    middle = group.cost(p)
    side = lambda h: [(group.cost(p + h * column) - middle) / (2 * h) for column in group.scale.T]
    # At a limit the cost may exist on one side only.
    return np.ma.masked_invalid([side(${step}), side(-${step})]).mean(axis=0).filled(0)`

export const HESSIAN = `def curvature(group, p):
    """Half the Hessian of the cost, along the columns of scale."""
    middle, steps = group.cost(p), 0.01 * group.scale.T
    rise = lambda step: (group.cost(p + step) + group.cost(p - step) - 2 * middle) / (2 * 0.01**2)
    alone = [rise(step) for step in steps]
    result = np.diag(alone)
    for i, j in zip(*np.tril_indices(len(steps), -1)):
        result[i, j] = result[j, i] = (rise(steps[i] + steps[j]) - alone[i] - alone[j]) / 2
    return result`

export const MINIMISE = `def assembled(blocks):
    """One sparse matrix from each group's block, with a row for each value. The shared columns come first."""
    entries, first = {}, SHARED
    for group, block in zip(GROUPS, blocks):
        columns = np.r_[:SHARED, first : first + block.shape[1] - SHARED]
        entries.update({(group.places[i], columns[j]): block[i, j] for i, j in zip(*np.nonzero(block))})
        first += block.shape[1] - SHARED
    return sparse.csr_matrix((list(entries.values()), np.reshape(list(entries), (-1, 2)).T), (len(NAMES), first))


def lengths(rows):
    return np.sqrt(rows.multiply(rows) @ np.ones(rows.shape[1]))


def within_limits(p, scale, z):
    """The step nearest to z that keeps p + scale @ z within the limits. It solves the dual problem."""
    rows, room = sparse.vstack([scale, -scale], "csr"), np.append(p - LOWER, UPPER - p)
    if np.all(room + rows @ z >= 0):
        return z
    limited = np.flatnonzero(np.isfinite(room) & (lengths(rows) > 0))
    sizes = lengths(rows)[limited]
    rows, room = sparse.diags(1 / sizes) @ rows[limited], room[limited] / sizes

    def dual(forces):
        push = rows.T @ forces
        return push @ (z + push / 2) + forces @ room, rows @ (z + push) + room

    options = dict(jac=True, bounds=[(0, None)] * len(room), options=dict(ftol=0, gtol=1e-9))
    return z + rows.T @ optimize.minimize(dual, np.zeros(len(room)), **options).x


def minimise(p):
    """In units of scale the cost is nearly a round bowl, so its gradient points at the minimum."""
    scale = assembled(group.scale for group in GROUPS)
    total = lambda p: sum(group.cost(p[group.places]) for group in GROUPS) / UNIT
    value = total(p)
    for _ in range(200):
        shared, own = np.zeros(SHARED), []
        for group in GROUPS:
            slopes = gradient(group, p[group.places]) / UNIT if group.scale.size else np.zeros(0)
            shared += slopes[:SHARED]
            own.append(slopes[SHARED:] * group.has_minimum)
        z = within_limits(p, scale, -np.concatenate([shared, *own]))
        if np.all(np.abs(z) < 1e-5):
            break
        for share in 0.5 ** np.arange(12):
            trial = np.clip(p + share * (scale @ z), LOWER, UPPER)
            reached = total(trial)
            if reached < value - share * (z @ z) / 2:
                break
        else:
            break
        p, value = trial, reached
    if not np.all(np.abs(z) < 0.02):
        print("The search stopped short of a minimum, so the values are not checked.", file=sys.stderr)
    return p`

export const COVARIANCE = `def inverse_root(matrix):
    """B with B B^T = matrix^-1, or None unless that is positive definite."""
    try:
        return np.linalg.inv(np.linalg.cholesky(matrix)).T if np.all(np.isfinite(matrix)) else None
    except np.linalg.LinAlgError:
        return None


def covariance_factor(p):
    """B with C = B B^T. Each group's own parameters are eliminated, which leaves a small matrix for the shared ones."""
    rest, parts = np.zeros((SHARED, SHARED)), []
    for group in GROUPS:
        count = group.scale.shape[1] - SHARED
        whole = curvature(group, p[group.places]) / UNIT if group.scale.size else np.zeros((0, 0))
        own = inverse_root(whole[SHARED:, SHARED:]) if np.all(np.isfinite(whole)) else None
        if own is None:
            print(f"The cost of {group.label!r} has no usable Hessian, so its errors are not checked.", file=sys.stderr)
            whole, own = np.zeros(whole.shape), np.eye(count)
        following = -own @ own.T @ whole[SHARED:, :SHARED]
        rest += whole[:SHARED, :SHARED] + whole[:SHARED, SHARED:] @ following
        parts.append((group.scale @ np.vstack([np.eye(SHARED), following]), group.scale[:, SHARED:] @ own))
    shared = inverse_root(rest)
    if shared is None:
        print("The cost has no usable Hessian in the shared parameters, so the errors are not checked.", file=sys.stderr)
        shared = np.eye(SHARED)
    return assembled(np.hstack([moved @ shared, own]) for moved, own in parts) * np.sqrt(scatter(p) / UNIT)`

export const NO_HESSIAN = `def covariance_factor(p):
    """The cost is not smoothly curved here, so differences of the cost give no Hessian."""
    print("The cost has no usable Hessian here, so the errors are Fitwright's, not checked.", file=sys.stderr)
    return assembled(group.scale for group in GROUPS)`

export const DERIVED = `def derived(name, label, value_at):
    """A parameter or a derived quantity in one group. value_at gives the value that has a place."""
    if name not in DERIVED:
        return value_at(PLACES[f"{name}[{label}]" if name in LOCAL else name])
    function, arguments = DERIVED[name]
    return np.float64(function(*(derived(argument, label, value_at) for argument in arguments)))


def print_derived(p, factor):
    """The errors are propagated to first order, along the columns of the covariance's factor."""
    for key, name, label in DERIVED_VALUES:
        inputs = {}
        value = derived(name, label, lambda place: inputs.setdefault(place, p[place]))
        rows = factor[list(inputs)]
        moved = lambda step: derived(name, label, dict(zip(inputs, p[list(inputs)] + step)).get)
        steps = 1e-3 * rows[:, np.unique(rows.indices)].toarray().T
        print("derived:", described(key, value, np.linalg.norm([moved(step) - moved(-step) for step in steps]) / 2e-3))`

const MOST_PANELS = 96

export const plot = (titles: readonly string[]): string => `def plot(p):
    """A panel for each group${titles.length > MOST_PANELS ? `, of the first ${MOST_PANELS}` : ''}, and twelve in a figure."""
    import matplotlib.pyplot as plt

    titles = [${titles.slice(0, MOST_PANELS).join(', ')}]

    def panels():
        for n, title in enumerate(titles):
            if n % 12 == 0:
                count = min(12, len(titles) - n)
                rows, columns = (count + 3) // 4, min(count, 4)
                figure = plt.figure(figsize=(3.2 * columns, 2.6 * rows), constrained_layout=True)
            yield figure.add_subplot(rows, columns, n % 12 + 1, title=title)

    remaining = panels()
    try:
        for group in GROUPS:
            group.plot(p[group.places], remaining)
    except StopIteration:
        print(f"Only the first {len(titles)} panels are drawn.", file=sys.stderr)
    plt.show()`

export const main = (hasDerived: boolean): string => `def described(name, value, error):
    if name in WITHOUT_VALUE:
        return f"{name} (no value)"
    rest = f"({WITHOUT_ERROR[name]})" if name in WITHOUT_ERROR else f"+/- {float(error)!r}"
    return f"{name} = {float(value)!r} {rest}"


def compare(values, errors):
    """Says so where this script finds other numbers than Fitwright did."""
    agree = (np.abs(values - START) <= 0.005 * ERRORS) & (np.abs(errors - ERRORS) <= 0.005 * ERRORS)
    others = np.flatnonzero(~agree & (ERRORS > 1e-12 * np.abs(START)))
    for n in others[:10]:
        print(f"Fitwright has other numbers: {described(NAMES[n], START[n], ERRORS[n])}", file=sys.stderr)
    if len(others) > 10:
        print(f"It also has other numbers for {len(others) - 10} more values.", file=sys.stderr)


def main():
    np.seterr(all="ignore")
    sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    best = minimise(START)
    factor = covariance_factor(best)
    errors = lengths(factor)
    for name, value, error in zip(NAMES, best, errors):
        print(described(name, value, error))${hasDerived ? '\n    print_derived(best, factor)' : ''}
    compare(best, errors)
    if "--no-plot" not in sys.argv:
        plot(best)


if __name__ == "__main__":
    main()`
