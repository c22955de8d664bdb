"""Prints what NumPy and SciPy give for each function of a formula. Slopes are the closed forms of the DLMF."""

import json
import sys

import numpy as np
from scipy import constants, integrate
from scipy import special as sp

np.seterr(all="ignore")
ROOT_PI = np.sqrt(np.pi)
SIZES = [1e-100, 1e-9, 0.03, 0.49, 0.9, 0.999, 1.001, 2.5, 9.1, 26.3, 170.2, 705.1, 1e8 + 0.3, 1e100]
WHOLE = np.array([-size for size in SIZES] + SIZES)
# Where a closed form would cancel, or SciPy gives up.
MIDDLE = WHOLE[(abs(WHOLE) > 0.01) & (abs(WHOLE) < 30)]
FINITE = WHOLE[abs(WHOLE) < 1e3]


def zero(u):
    return 0 * u


def lambert(u):
    return np.where(u < -1 / np.e, np.nan, sp.lambertw(u).real)


def by_order(function, order, u):
    """Richardson's extrapolation of two central differences."""
    wide, narrow = ((function(order + h, u) - function(order - h, u)) / (2 * h) for h in (2e-3, 1e-3))
    return (4 * narrow - wide) / 3


def voigt_slopes(u, sigma, gamma):
    z = (u + 1j * gamma) / (sigma * np.sqrt(2))
    slope = (2j / ROOT_PI - 2 * z * sp.wofz(z)) / (sigma * np.sqrt(2 * np.pi))
    by_sigma = -(slope * z).real / sigma - sp.voigt_profile(u, sigma, gamma) / sigma
    return slope.real / (sigma * np.sqrt(2)), by_sigma, -slope.imag / (sigma * np.sqrt(2))


REAL = {
    "exp(x)": (np.exp, np.exp),
    "expm1(x)": (np.expm1, np.exp),
    "exp2(x)": (np.exp2, lambda u: np.log(2) * np.exp2(u)),
    "log(x)": (np.log, lambda u: 1 / u),
    "log10(x)": (np.log10, lambda u: 1 / (u * np.log(10))),
    "log2(x)": (np.log2, lambda u: 1 / (u * np.log(2))),
    "log1p(x)": (np.log1p, lambda u: 1 / (1 + u)),
    "sqrt(x)": (np.sqrt, lambda u: 0.5 / np.sqrt(u)),
    "cbrt(x)": (np.cbrt, lambda u: np.cbrt(u) / (3 * u)),
    "hypot(x, 2)": (lambda u: np.hypot(u, 2), lambda u: u / np.hypot(u, 2)),
    "parallel(x, 4, 4)": (lambda u: 2 * u / (2 + u), lambda u: 4 / (2 + u) ** 2),
    "sin(x)": (np.sin, np.cos),
    "cos(x)": (np.cos, lambda u: -np.sin(u)),
    "tan(x)": (np.tan, lambda u: np.cos(u) ** -2),
    "cot(x)": (lambda u: np.cos(u) / np.sin(u), lambda u: -np.sin(u) ** -2),
    "sec(x)": (lambda u: 1 / np.cos(u), lambda u: np.tan(u) / np.cos(u)),
    "csc(x)": (lambda u: 1 / np.sin(u), lambda u: -np.cos(u) / np.sin(u) ** 2),
    "asin(x)": (np.arcsin, lambda u: (1 - u * u) ** -0.5),
    "acos(x)": (np.arccos, lambda u: -((1 - u * u) ** -0.5)),
    "atan(x)": (np.arctan, lambda u: 1 / (1 + u * u)),
    "atan2(x, -2)": (lambda u: np.arctan2(u, -2), lambda u: -2 / (4 + u * u)),
    "sinh(x)": (np.sinh, np.cosh),
    "cosh(x)": (np.cosh, np.sinh),
    "tanh(x)": (np.tanh, lambda u: np.cosh(u) ** -2),
    "coth(x)": (lambda u: 1 / np.tanh(u), lambda u: -np.sinh(u) ** -2),
    "sech(x)": (lambda u: 1 / np.cosh(u), lambda u: -np.tanh(u) / np.cosh(u)),
    "csch(x)": (lambda u: 1 / np.sinh(u), lambda u: -1 / (np.tanh(u) * np.sinh(u))),
    "asinh(x)": (np.arcsinh, lambda u: (1 + u * u) ** -0.5),
    "acosh(x)": (np.arccosh, lambda u: (u * u - 1) ** -0.5),
    "atanh(x)": (np.arctanh, lambda u: 1 / (1 - u * u)),
    "sinc(x)": (lambda u: sp.spherical_jn(0, abs(u)), lambda u: -np.sign(u) * sp.spherical_jn(1, abs(u))),
    "abs(x)": (np.abs, np.sign),
    "min(x, 1)": (lambda u: np.minimum(u, 1), lambda u: 1.0 * (u < 1)),
    "max(x, 1)": (lambda u: np.maximum(u, 1), lambda u: 1.0 * (u > 1)),
    "step(x)": (lambda u: np.heaviside(u, 1), zero),
    "sign(x)": (np.sign, zero),
    "floor(x)": (np.floor, zero),
    "ceil(x)": (np.ceil, zero),
    "round(x)": (np.round, zero),
    "mod(x, -2)": (lambda u: np.mod(u, -2), np.ones_like, FINITE),
    "erf(x)": (sp.erf, lambda u: 2 / ROOT_PI * np.exp(-u * u)),
    "erfc(x)": (sp.erfc, lambda u: -2 / ROOT_PI * np.exp(-u * u)),
    "erfcx(x)": (sp.erfcx, lambda u: 2 * u * sp.erfcx(u) - 2 / ROOT_PI, FINITE),
    "erfinv(x)": (sp.erfinv, lambda u: ROOT_PI / 2 * np.exp(sp.erfinv(u) ** 2)),
    "normcdf(x)": (sp.ndtr, lambda u: np.exp(-u * u / 2) / np.sqrt(2 * np.pi)),
    "dawson(x)": (sp.dawsn, lambda u: 1 - 2 * u * sp.dawsn(u), FINITE),
    "voigt(x, 0.7, 0.2)": (lambda u: sp.voigt_profile(u, 0.7, 0.2), lambda u: voigt_slopes(u, 0.7, 0.2)[0], MIDDLE),
    "voigt(1, abs(x), 0.2)": (
        lambda s: sp.voigt_profile(1, abs(s), 0.2),
        lambda s: np.sign(s) * voigt_slopes(1, abs(s), 0.2)[1],
        MIDDLE,
    ),
    "voigt(1, 0.7, x)": (lambda g: sp.voigt_profile(1, 0.7, g), lambda g: voigt_slopes(1, 0.7, g)[2], abs(MIDDLE)),
    "gamma(x)": (sp.gamma, lambda u: sp.gamma(u) * sp.digamma(u)),
    "lgamma(x)": (sp.gammaln, sp.digamma, FINITE),
    "digamma(x)": (sp.digamma, lambda u: sp.polygamma(1, u), FINITE),
    "gammainc(2.5, x)": (lambda u: sp.gammainc(2.5, u), lambda u: u**1.5 * np.exp(-u) / sp.gamma(2.5)),
    "gammainc(x, 2)": (
        lambda a: sp.gammainc(a, 2),
        np.vectorize(
            lambda a: integrate.quad(lambda t: np.exp(a * t - np.exp(t)) * (t - sp.digamma(a)), -np.inf, np.log(2))[0]
            / sp.gamma(a)
        ),
        abs(MIDDLE),
    ),
    "beta(x, 1.7)": (
        lambda a: sp.beta(a, 1.7),
        lambda a: sp.beta(a, 1.7) * (sp.digamma(a) - sp.digamma(a + 1.7)),
        FINITE,
    ),
    "airyai(x)": (lambda u: sp.airy(u)[0], lambda u: sp.airy(u)[1], FINITE),
    "lambertw(x)": (lambert, lambda u: lambert(u) / (u * (1 + lambert(u)))),
    "expint(x)": (sp.exp1, lambda u: -np.exp(-u) / u),
    "ellipk(x)": (sp.ellipk, lambda m: sp.elliprd(0, 1, 1 - m) / 6, FINITE),
    "ellipe(x)": (sp.ellipe, lambda m: -sp.elliprd(0, 1 - m, 1) / 6),
    "langevin(x)": (lambda u: 1 / np.tanh(u) - 1 / u, lambda u: u**-2 - np.sinh(u) ** -2, MIDDLE),
    # A part of each of these overflows or cancels.
    "exp(x^2/2)*(1 - normcdf(x))": (
        lambda u: sp.erfcx(u / np.sqrt(2)) / 2,
        lambda u: u * sp.erfcx(u / np.sqrt(2)) / 2 - 1 / np.sqrt(2 * np.pi),
        np.array([1, 7, 10, 50]),
    ),
    "exp(x^2)*(0.5 - 0.5*erf(x))": (
        lambda u: sp.erfcx(u) / 2,
        lambda u: u * sp.erfcx(u) - 1 / ROOT_PI,
        np.array([1, 6, 50]),
    ),
    "exp(-x)*besseli(0, x)": (sp.i0e, lambda u: sp.i1e(u) - sp.i0e(u), np.array([1, 900])),
    "exp(x)*besselk(0, x)": (sp.k0e, lambda u: sp.k0e(u) - sp.k1e(u), np.array([1, 900])),
    "exp(2/3*x^1.5)*airyai(x)": (
        lambda u: sp.airye(u)[0],
        lambda u: sp.airye(u)[1] + np.sqrt(u) * sp.airye(u)[0],
        np.array([1, 120]),
    ),
    "asinh(exp(x))": (lambda u: u + np.log(2), np.ones_like, np.array([50, 900])),
}
for letter in "jyik":
    value, slope = getattr(sp, f"{letter}v"), getattr(sp, f"{letter}vp")
    for order in (0, 1, -1.4):
        REAL[f"bessel{letter}({order}, x)"] = (
            lambda u, f=value, n=order: f(n, u),
            lambda u, f=slope, n=order: f(n, u),
            FINITE[abs(FINITE) < 700],
        )
    REAL[f"bessel{letter}(x, 3)"] = (lambda n, f=value: f(n, 3), lambda n, f=value: by_order(f, n, 3), abs(MIDDLE))

COMPLEX = {
    **{f"{name}(z)": getattr(np, name) for name in "exp expm1 exp2 log log10 log2 log1p sqrt conj abs".split()},
    **{f"{name}(z)": getattr(np, name) for name in "sin cos tan sinh cosh tanh".split()},
    **{f"a{name}(z)": getattr(np, f"arc{name}") for name in "sin cos tan sinh cosh tanh".split()},
    "re(z)": np.real,
    "im(z)": np.imag,
    "arg(z)": np.angle,
    "erf(z)": sp.erf,
    "erfc(z)": sp.erfc,
    "erfcx(z)": sp.erfcx,
    "dawson(z)": sp.dawsn,
    "faddeeva(z)": sp.wofz,
    "coth(z)": lambda z: 1 / np.tanh(z),
    "z^0.7": lambda z: z**0.7,
    "z^-3": lambda z: z**-3,
    "z^z": lambda z: z**z,
    "(-2)^z": lambda z: (-2 + 0j) ** z,
    "parallel(z, 1/z)": lambda z: z / (1 + z * z),
}
PARTS = [-800, -30, -2.5, -0.4, 0, 0.4, 2.5, 30, 800]
PLANE = np.array([complex(a, b) for a in PARTS for b in PARTS if a or b])


def rows(*columns):
    table = np.column_stack(columns)
    return table[np.all(abs(table) < 1e300, axis=1)].tolist()


def real_rows(value, slope, places=WHOLE):
    places = places.astype(float)
    return rows(places, value(places), slope(places))


NAMED = {
    "F": "Faraday constant",
    "muB": "Bohr magneton",
    "muN": "nuclear magneton",
    "a0": "Bohr radius",
}


def constant(spellings):
    if spellings[0] in NAMED:
        return [constants.value(NAMED[spellings[0]])]
    return [getattr(constants, name) for name in spellings if hasattr(constants, name)]


json.dump(
    {
        "real": {formula: real_rows(*entry) for formula, entry in REAL.items()},
        "complex": {
            formula: rows(PLANE.real, PLANE.imag, np.real(f(PLANE)), np.imag(f(PLANE))) for formula, f in COMPLEX.items()
        },
        "constants": {spellings[0]: constant(spellings) for spellings in json.load(sys.stdin)},
        "isCodata2022": constants.m_e == 9.1093837139e-31,
    },
    sys.stdout,
)
