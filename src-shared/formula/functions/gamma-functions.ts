import digamma from '@stdlib/math-base-special-digamma'
import gamma from '@stdlib/math-base-special-gamma'
import gammaln from '@stdlib/math-base-special-gammaln'
import trigamma from '@stdlib/math-base-special-trigamma'
import type { Descriptor } from './descriptor'

const U = ['u']

export const GAMMA_FUNCTIONS = {
  gamma: {
    args: U,
    value: gamma,
    slopes: ['f*digamma(u)'],
    help: 'The gamma function. n! is gamma(n + 1).',
    shape: 'scaled',
    latex: '\\Gamma',
    python: 'special.gamma'
  },
  lgamma: {
    args: U,
    value: gammaln,
    slopes: ['digamma(u)'],
    help: 'The logarithm of |gamma(u)|.',
    shape: 'scaled',
    latex: '\\ln\\Gamma',
    python: 'log_gamma',
    pythonDefinition:
      'def log_gamma(u):\n    return special.gammaln(np.real(u)) + (u - np.real(u)) * special.digamma(np.real(u))'
  },
  digamma: { args: U, value: digamma, slopes: ['trigamma(u)'] },
  trigamma: { args: U, value: trigamma, slopes: [] }
} satisfies Record<string, Descriptor>
