"""Reads {name: [arguments, ...]} and prints {name: [[value, scale], ...]}. An error is judged against the scale.

Numbers travel as text, since JSON has neither infinity nor NaN.
"""

import json
import sys
from decimal import Decimal, getcontext

import numpy as np
from scipy import special

getcontext().prec = 120
np.seterr(all="ignore")


def bessel(function):
    """J and Y oscillate beyond u = |order|. A negative order mixes the two, so it has zeros below that too."""

    def with_envelope(order, u):
        value = function(order, u)
        envelope = np.hypot(special.jv(order, abs(u)), special.yv(order, abs(u)))
        return value, envelope if abs(u) > abs(order) / (1 if order > 0 else 2) and np.isfinite(envelope) else value

    return with_envelope


def airy(index):
    def with_envelope(u):
        parts = special.airy(u)
        return parts[index], np.hypot(parts[index], parts[index + 2]) if u < 0 else parts[index]

    return with_envelope


def faddeeva(part):
    """Below the real axis the parts oscillate. Above it, each must keep its own digits."""

    def with_envelope(x, y):
        w = special.wofz(complex(x, y))
        return part(w), abs(w) if y < 0 else part(w)

    return with_envelope


def faddeeva_slope(part):
    """The definition cancels far out, so there the continued fraction of w (DLMF 7.9.3) is put into it."""

    def with_envelope(x, y):
        z = complex(x, y)
        if y > 3 or (abs(z) > 6.3 and y >= 0):
            tail = 0
            for k in range(60, 0, -1):
                tail = (k / 2) / (z - tail)
            slope = -2j / np.sqrt(np.pi) * tail / (z - tail)
        else:
            slope = -2 * z * special.wofz(z) + 2j / np.sqrt(np.pi)
        return part(slope), abs(slope)

    return with_envelope


def lambert(u):
    """SciPy loses half its digits at the branch point, so its answer is polished with 120 of them."""
    w = Decimal(special.lambertw(u).real)
    for _ in range(8):
        w -= (w - Decimal(u) * (-w).exp()) / (1 + w)
    return float(w)


def langevin(derivative):
    """SciPy has none: these are the closed forms, with digits to spare for what cancels."""

    def closed_form(argument):
        u = Decimal(argument)
        coth = 1 + 2 / ((2 * min(u, Decimal(1000))).exp() - 1)
        return float([coth - 1 / u, 1 / u**2 + 1 - coth**2, 2 * coth * (coth**2 - 1) - 2 / u**3][derivative])

    return closed_form


def polygamma(n, u):
    """Terms of both signs cancel at a zero, so there the error is judged against the terms."""
    value = special.polygamma(int(n), u)
    return value, max(abs(value), 1) if u < 0 else value


FUNCTIONS = {
    "besselJ": bessel(special.jv),
    "besselY": bessel(special.yv),
    "besselI": special.iv,
    "besselK": special.kv,
    "scaledBesselI": special.ive,
    "scaledBesselK": special.kve,
    "airyAi": airy(0),
    "airyAiSlope": airy(1),
    "faddeevaRe": faddeeva(np.real),
    "faddeevaIm": faddeeva(np.imag),
    "faddeevaSlopeRe": faddeeva_slope(np.real),
    "faddeevaSlopeIm": faddeeva_slope(np.imag),
    "erfcx": special.erfcx,
    "erfinv": special.erfinv,
    "lambertW": lambert,
    "lambertWOfExp": special.wrightomega,
    "expint": special.exp1,
    "scaledExpint": lambda u: np.exp(u) * special.exp1(u) if u < 700 else special.hyperu(1, 1, u),
    "ellipK": special.ellipk,
    "ellipE": special.ellipe,
    "ellipD": lambda m: special.elliprd(0, 1 - m, 1) / 3,
    "langevin": langevin(0),
    "langevinSlope": langevin(1),
    "langevinCurvature": langevin(2),
    "polygamma": polygamma,
    "lowerGamma": special.gammainc,
    "beta": special.beta,
}


def answer(name, arguments):
    result = FUNCTIONS[name](*map(float, arguments))
    return [json.dumps(float(number)) for number in (result if isinstance(result, tuple) else (result, result))]


json.dump({name: [answer(name, row) for row in rows] for name, rows in json.load(sys.stdin).items()}, sys.stdout)
