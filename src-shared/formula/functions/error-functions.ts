import erf from '@stdlib/math-base-special-erf'
import erfc from '@stdlib/math-base-special-erfc'
import type { Descriptor } from './descriptor'

const U = ['u']
const BELL = '2/sqrt(pi)*exp(-(u*u))'

export const ERROR_FUNCTIONS = {
  erf: { args: U, value: erf, slopes: [BELL], help: 'The error function.', shape: 'scaled', python: 'special.erf' },
  erfc: { args: U, value: erfc, slopes: [`-(${BELL})`], help: '1 − erf(u).', shape: 'scaled', python: 'special.erfc' }
} satisfies Record<string, Descriptor>
