import { LIBRARY } from '@shared/formula/library-entries'

/** Every entry for real values, and some with several peaks or a background. */
export const MODEL_NAMES = [
  ...LIBRARY.filter(({ describes }) => describes !== 'complex').map(({ id }) => id),
  'gaussian:3:linear',
  'lorentzian:2:exponential',
  'pseudo-voigt:2:quadratic',
  'gaussian-mixture:3'
]
