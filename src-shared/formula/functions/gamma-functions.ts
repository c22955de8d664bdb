import digamma from '@stdlib/math-base-special-digamma'
import gamma from '@stdlib/math-base-special-gamma'
import gammaln from '@stdlib/math-base-special-gammaln'
import { beta, lowerGamma, polygamma } from '../../numeric/special/gamma'
import { byDifferences, type Descriptor } from './descriptor'

const U = ['u']

export const GAMMA_FUNCTIONS = {
  gamma: {
    args: U,
    value: gamma,
    slopes: ['f*digamma(u)'],
    steep: (u) => (u > 100 ? [1, gammaln(u)] : [gamma(u), 0]),
    help: 'The gamma function. n! is gamma(n + 1).',
    aliases: ['tgamma'],
    shape: 'scaled',
    latex: '\\Gamma',
    python: 'special.gamma'
  },
  lgamma: {
    args: U,
    value: gammaln,
    slopes: ['digamma(u)'],
    help: 'The logarithm of |gamma(u)|.',
    aliases: ['gammaln', 'lngamma'],
    shape: 'scaled',
    latex: '\\ln\\Gamma',
    python: 'log_gamma',
    pythonDefinition:
      'def log_gamma(u):\n    return special.gammaln(np.real(u)) + (u - np.real(u)) * special.digamma(np.real(u))'
  },
  digamma: {
    args: U,
    value: digamma,
    slopes: ['polygamma(1, u)'],
    help: 'The slope of lgamma.',
    aliases: ['psi'],
    shape: 'scaled',
    latex: '\\psi',
    python: 'special.digamma'
  },
  polygamma: { args: ['n', 'u'], value: polygamma, slopes: ['0', 'polygamma(n + 1, u)'] },
  gammainc: {
    args: ['a', 'u'],
    value: lowerGamma,
    slopes: [
      byDifferences((a) => `gammainc(${a}, u)`, 'a', '(1e-3*a/sqrt(1 + a))'),
      'exp(chain(a - 1, log(u)) - u - lgamma(a))'
    ],
    help: 'The lower incomplete gamma function, regularised.',
    shape: 'scaled',
    acts: 1,
    latex: 'P',
    python: 'special.gammainc'
  },
  beta: {
    args: ['a', 'b'],
    value: beta,
    slopes: ['f*(digamma(a) - digamma(a + b))', 'f*(digamma(b) - digamma(a + b))'],
    help: "Euler's beta function.",
    shape: 'scaled',
    latex: '\\mathrm{B}',
    python: 'special.beta'
  }
} satisfies Record<string, Descriptor>
