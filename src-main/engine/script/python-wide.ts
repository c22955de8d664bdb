/** The part of an exported script that computes beyond the range of doubles. */
import type { FunctionName } from '@shared/formula/functions/table'

/** For functions that a script takes in only when it calls them: NumPy's name, and the value as a wide number. */
const RULES: Partial<Record<FunctionName, string>> = {
  expm1: '"expm1":\nlarge = np.real(u) > 100\nreturn exp(np.where(large, u, 0)) * np.where(large, 1, function(u))',
  exp2: '"exp2":\nreturn exp(u * np.log(2))',
  log1p: '"log1p":\nreturn np.where(np.isinf(u), np.log(a), function(u))',
  log2: '"log2":\nreturn np.log(a) / np.log(2)',
  erfcx: '"erfcx":\nlarge = np.real(u) < -20\nreturn exp(np.where(large, u**2, 0)) * np.where(large, 2, function(u))',
  normcdf: '"ndtr":\nreturn special.erfc(-a / np.sqrt(2)) / 2',
  besseli: '"iv":\nreturn exp(np.abs(np.asarray(b))) * special.ive(u, np.asarray(b))',
  besselk: '"kv":\nreturn exp(-np.asarray(b)) * special.kve(u, np.asarray(b))',
  expint:
    '"exp1":\nlarge = u > 500\nreturn exp(np.where(large, -u, 0)) * np.where(large, 1 / (u + 1 - 1 / (u + 3 - 4 / (u + 5))), function(u))'
}

export function wideNumbers(functions: ReadonlySet<FunctionName>): string {
  const rules = [...functions].flatMap((name) => RULES[name] ?? [])
  const further = rules.map((rule) => `\n        if name == ${rule.replaceAll('\n', '\n            ')}`).join('')
  return `class Wide(np.lib.mixins.NDArrayOperatorsMixin):
    """Numbers held as m * exp(k), so that a product such as exp(a) * erfc(b) does not read inf * 0."""

    def __init__(self, m, k=0.0):
        size = np.abs(m)
        size = np.where(np.isfinite(size) & (size > 0) & ((size > 1e100) | (size < 1e-100)), size, 1)
        self.m, self.k = m / size, np.where(m == 0, 0, k + np.log(size))

    def __array__(self, dtype=None, copy=None):
        return np.asarray(self.m * np.exp(self.k / 2) * np.exp(self.k / 2), dtype)

    def __array_ufunc__(self, function, method, *inputs, **options):
        a, b = (u if isinstance(u, Wide) else Wide(np.asarray(u)) for u in (inputs[0], inputs[-1]))
        u, name = np.asarray(a), function.__name__
        exp = lambda v: Wide(np.exp(v - np.real(v)), np.real(v))
        if name in ("add", "subtract"):
            k = np.where(a.m == 0, b.k, np.where(b.m == 0, a.k, np.maximum(a.k, b.k)))
            return Wide(function(*(v.m * np.exp(np.minimum(v.k - k, 0)) for v in (a, b))), k)
        if name in ("multiply", "divide", "true_divide"):
            return Wide(function(a.m, b.m), a.k + (b.k if name == "multiply" else -b.k))
        if name in ("negative", "sqrt", "square"):
            return Wide(function(a.m), a.k * {"negative": 1, "sqrt": 0.5, "square": 2}[name])
        if name == "power":
            sign = np.where(np.real(a.m) < 0, -1.0, 1.0)
            scaled = exp(np.asarray(b) * (np.log(np.where(a.m == 0, 1, sign * a.m)) + a.k))
            return scaled * np.where(a.m == 0, 0.0, sign) ** np.real(np.asarray(b))
        if name in ("log", "log10"):
            return Wide(function(a.m) + a.k * function(np.e))
        if name in ("exp", "sinh", "cosh"):
            return exp(u) if name == "exp" else (exp(u) + exp(-u) * (1 if name == "cosh" else -1)) / 2
        if name == "erfc":
            return exp(np.where(np.real(u) > 0, -(u**2), 0)) * np.where(np.real(u) > 0, special.erfcx(u), function(u))
        if name == "gamma":
            return exp(np.where(np.real(u) > 1, special.loggamma(u), 0)) * np.where(np.real(u) > 1, 1, function(u))${further}
        return function(*map(np.asarray, inputs))


def without_overflow(model):
    def wide_model(*arguments):
        return np.asarray(model(*(Wide(np.asarray(argument)) for argument in arguments)))

    return wide_model`
}
