import { airyAi, airyAiSlope } from '../../numeric/special/airy'
import { besselJ, besselY } from '../../numeric/special/bessel'
import { ellipD, ellipE, ellipK } from '../../numeric/special/elliptic'
import { expint, scaledExpint } from '../../numeric/special/expint'
import { lambertW, lambertWOfExp } from '../../numeric/special/lambert'
import { langevin, langevinCurvature, langevinSlope } from '../../numeric/special/langevin'
import { besselI, besselK, scaledBesselI, scaledBesselK } from '../../numeric/special/modified-bessel'
import { byDifferences, type Descriptor, type Primitive } from './descriptor'

const U = ['u']
const M = ['m']

/** The slope by u is (±Z[n − 1] ± Z[n + 1])/2, with the signs of each kind. */
function bessel(letter: string, signs: string): Omit<Primitive, 'value'> {
  const name = `bessel${letter.toLowerCase()}`
  return {
    args: ['n', 'u'],
    slopes: [
      byDifferences((n) => `${name}(${n}, u)`, 'n', '1e-3'),
      `(${signs[0]}${name}(n - 1, u) ${signs[1]} ${name}(n + 1, u))/2`
    ],
    acts: 1,
    latex: `${letter}_{#1}\\mathopen{}\\left(#2\\right)`
  }
}

/** factor·K(ζ)/(π√3) with ζ = ⅔·u^1.5, as m·eᵏ. The orders ⅓ and ⅔ give Ai and its slope. */
function airyTail(u: number, order: number, factor: number): [m: number, k: number] {
  const zeta = (2 / 3) * u ** 1.5
  return [(factor * scaledBesselK(order, zeta)) / (Math.PI * Math.sqrt(3)), -zeta]
}

/** Bessel functions, elliptic integrals and others of mathematical physics. */
export const SPECIAL = {
  besselj: {
    ...bessel('J', '+-'),
    value: besselJ,
    help: 'The Bessel function of the first kind and order n.',
    aliases: ['jv', 'jn'],
    shape: 'ringing',
    python: 'special.jv'
  },
  bessely: {
    ...bessel('Y', '+-'),
    value: besselY,
    help: 'The Bessel function of the second kind and order n.',
    aliases: ['yv', 'yn'],
    shape: 'ringing',
    python: 'special.yv'
  },
  besseli: {
    ...bessel('I', '++'),
    value: besselI,
    steep: (n, u) => [scaledBesselI(n, u), Math.abs(u)],
    help: 'The modified Bessel function of the first kind and order n.',
    aliases: ['iv'],
    shape: 'scaled',
    python: 'special.iv'
  },
  besselk: {
    ...bessel('K', '--'),
    value: besselK,
    steep: (n, u) => [scaledBesselK(n, u), -u],
    help: 'The modified Bessel function of the second kind and order n.',
    aliases: ['kv', 'kn'],
    shape: 'scaled',
    python: 'special.kv'
  },
  airyai: {
    args: U,
    value: airyAi,
    slopes: ['airyaiSlope(u)'],
    steep: (u) => (u > 20 ? airyTail(u, 1 / 3, Math.sqrt(u)) : [airyAi(u), 0]),
    help: 'The Airy function Ai.',
    shape: 'scaled',
    latex: '\\operatorname{Ai}',
    python: 'airy_ai',
    pythonDefinition: 'def airy_ai(u):\n    return special.airy(u)[0]'
  },
  airyaiSlope: {
    args: U,
    value: airyAiSlope,
    slopes: ['u*airyai(u)'],
    steep: (u) => (u > 20 ? airyTail(u, 2 / 3, -u) : [airyAiSlope(u), 0])
  },
  lambertw: {
    args: U,
    value: lambertW,
    slopes: ['exp(-f)/(1 + f)'],
    ofLogarithm: lambertWOfExp,
    help: 'The w with w·exp(w) = u, on the principal branch.',
    aliases: ['lambert_w'],
    shape: 'scaled',
    latex: 'W',
    python: 'lambert_w',
    pythonDefinition: [
      'def lambert_w(u):',
      '    of_huge = np.real(special.wrightomega(np.asarray(np.log(u))))',
      '    return np.where(u > 1e300, of_huge, np.where(u < -1 / np.e, np.nan, special.lambertw(np.asarray(u)).real))'
    ].join('\n')
  },
  expint: {
    args: U,
    value: expint,
    slopes: ['-exp(-u)/u'],
    steep: (u) => [scaledExpint(u), -u],
    help: 'The exponential integral E₁.',
    aliases: ['exp1'],
    shape: 'scaled',
    latex: 'E_1',
    python: 'special.exp1'
  },
  ellipk: {
    args: M,
    value: ellipK,
    slopes: ['(f - ellipd(m))/(2*(1 - m))'],
    help: 'The complete elliptic integral of the first kind, of m = k².',
    shape: 'bounded',
    latex: 'K',
    python: 'special.ellipk'
  },
  ellipe: {
    args: M,
    value: ellipE,
    slopes: ['-ellipd(m)/2'],
    help: 'The complete elliptic integral of the second kind, of m = k².',
    shape: 'bounded',
    latex: 'E',
    python: 'special.ellipe'
  },
  /** (K − E)/m */
  ellipd: { args: M, value: ellipD, slopes: ['(ellipk(m) - (2 - m)*f)/(2*m*(1 - m))'] },
  langevin: {
    args: U,
    value: langevin,
    slopes: ['langevinSlope(u)'],
    complex: 'coth(u) - 1/u',
    help: 'coth(u) − 1/u.',
    shape: 'scaled',
    latex: '\\mathcal{L}',
    python: 'langevin',
    pythonDefinition:
      'def langevin(u):\n    return np.where(np.abs(u) < 1e-2, u / 3 - u**3 / 45 + 2 * u**5 / 945, 1 / np.tanh(u) - 1 / u)'
  },
  langevinSlope: { args: U, value: langevinSlope, slopes: ['langevinCurvature(u)'] },
  langevinCurvature: {
    args: U,
    value: langevinCurvature,
    slopes: [byDifferences((u) => `langevinCurvature(${u})`, 'u', '1e-3')]
  }
} satisfies Record<string, Descriptor>
