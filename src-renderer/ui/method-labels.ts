import type { Method } from '@shared/contract/request'

export const METHOD_LABELS: Record<Method, string> = {
  auto: 'Automatic',
  lm: 'Levenberg–Marquardt',
  trf: 'Trust-region reflective',
  dogleg: 'Dogleg'
}
