import erf from '@stdlib/math-base-special-erf'
import erfc from '@stdlib/math-base-special-erfc'
import erfinv from '@stdlib/math-base-special-erfinv'
import { erfcx, faddeevaIm, faddeevaRe, faddeevaSlopeIm, faddeevaSlopeRe } from '../../numeric/special/faddeeva'
import type { Descriptor } from './descriptor'

const U = ['u']
const PARTS = ['a', 'b']
const BELL = '2/sqrt(pi)*exp(-(u*u))'
/** On the left, w would overflow, so erfc(u) is 2 − erfc(−u) there. */
const SIDE = '(2*step(re(u)) - 1)'
/** The parts of w″ = −2(w + z w′). */
const CURVATURE_RE = '2*(b*faddeevaSlopeIm(a, b) - a*faddeevaSlopeRe(a, b) - faddeevaRe(a, b))'
const CURVATURE_IM = '-2*(a*faddeevaSlopeIm(a, b) + b*faddeevaSlopeRe(a, b) + faddeevaIm(a, b))'
/** A trace of γ keeps the Gaussian width above 0, where the profile is Lorentz's. */
const WIDTH = 'hypot(sigma, 1e-7*gamma)'

function expErfcx(exponent: number, u: number): number {
  return u < 0 ? Math.exp(exponent + u * u) * erfc(u) : Math.exp(exponent) * erfcx(u)
}

/** The error function and its relatives. w is Faddeeva's function, exp(−z²)·erfc(−iz). */
export const ERROR_FUNCTIONS = {
  erf: {
    args: U,
    value: erf,
    slopes: [BELL],
    complex: '1 - erfc(u)',
    help: 'The error function.',
    shape: 'scaled',
    python: 'special.erf'
  },
  erfc: {
    args: U,
    value: erfc,
    slopes: [`-(${BELL})`],
    complex: `1 - ${SIDE} + ${SIDE}*exp(-u*u)*faddeeva(j*${SIDE}*u)`,
    steep: (u) => (u > 20 ? [erfcx(u), -u * u] : [erfc(u), 0]),
    help: '1 − erf(u).',
    shape: 'scaled',
    python: 'special.erfc'
  },
  erfcx: {
    args: U,
    value: erfcx,
    slopes: ['-faddeevaSlopeIm(0, u)'],
    complex: 'faddeeva(j*u)',
    steep: (u) => (u < -20 ? [2, u * u] : [erfcx(u), 0]),
    help: 'exp(u²)·erfc(u).',
    shape: 'scaled',
    python: 'special.erfcx'
  },
  erfinv: {
    args: U,
    value: erfinv,
    slopes: ['sqrt(pi)/2*exp(f*f)'],
    help: 'The inverse of erf.',
    shape: 'bounded',
    latex: '\\operatorname{erf}^{-1}',
    python: 'special.erfinv'
  },
  normcdf: {
    args: U,
    formula: 'erfc(-u/sqrt(2))/2',
    help: 'The share of a standard normal distribution below u.',
    aliases: ['ndtr'],
    latex: '\\Phi',
    python: 'special.ndtr'
  },
  dawson: {
    args: U,
    value: (u) => (Math.sqrt(Math.PI) / 2) * faddeevaIm(u, 0),
    slopes: ['sqrt(pi)/2*faddeevaSlopeIm(u, 0)'],
    complex: 'j*sqrt(pi)/2*(exp(-u*u) - faddeeva(u))',
    help: "Dawson's integral.",
    aliases: ['dawsn'],
    shape: 'scaled',
    python: 'special.dawsn'
  },
  faddeeva: {
    args: U,
    formula: 'faddeevaRe(re(u), im(u)) + j*faddeevaIm(re(u), im(u))',
    help: 'The complex error function exp(−u²)·erfc(−ju).',
    aliases: ['wofz'],
    latex: 'w',
    python: 'special.wofz'
  },
  voigt: {
    args: ['u', 'sigma', 'gamma'],
    formula: `faddeevaRe(u/(sqrt(2)*${WIDTH}), abs(gamma)/(sqrt(2)*${WIDTH}))/(sqrt(2*pi)*${WIDTH})`,
    sketch: 'exp(-(u/sigma)^2/2)/(1 + (u/gamma)^2)',
    help: 'The Voigt profile of area 1. sigma is the Gaussian width, gamma the Lorentzian half width.',
    aliases: ['voigt_profile'],
    units: -1,
    latex: 'V',
    python: 'voigt',
    pythonDefinition: 'def voigt(u, sigma, gamma):\n    return special.voigt_profile(u, np.abs(sigma), np.abs(gamma))'
  },
  faddeevaRe: {
    args: PARTS,
    value: faddeevaRe,
    slopes: ['faddeevaSlopeRe(a, b)', '-faddeevaSlopeIm(a, b)'],
    shape: 'scaled'
  },
  faddeevaIm: {
    args: PARTS,
    value: faddeevaIm,
    slopes: ['faddeevaSlopeIm(a, b)', 'faddeevaSlopeRe(a, b)'],
    shape: 'scaled'
  },
  faddeevaSlopeRe: { args: PARTS, value: faddeevaSlopeRe, slopes: [CURVATURE_RE, `-(${CURVATURE_IM})`] },
  faddeevaSlopeIm: { args: PARTS, value: faddeevaSlopeIm, slopes: [CURVATURE_IM, CURVATURE_RE] },
  /** exp(v)·erfcx(u), which is a decay under a Gaussian. */
  expErfcx: { args: ['v', 'u'], value: expErfcx, slopes: ['f', '2*u*f - 2/sqrt(pi)*exp(v)'] }
} satisfies Record<string, Descriptor>
