import { parseUnit } from './unit-powers'
import { unitFactor } from './units'

interface Headed {
  name: string
  unit: string
}

const RATE = /^k(_?\w{1,3})?$|\brate\b/i
const isTimeUnit = (unit: string): boolean => unit !== '' && unitFactor(unit, 's') !== undefined

export const isKelvin = ({ unit }: Headed): boolean => /^(K|kelvin)$/i.test(unit) && unit !== 'k'
export const isDuration = ({ unit }: Headed): boolean => isTimeUnit(unit)

/** Something per time, or by its name a rate constant. */
export function isRate({ name, unit }: Headed): boolean {
  return RATE.test(name) || [...parseUnit(unit)].some(([symbol, power]) => power === -1 && isTimeUnit(symbol))
}

/** The library's laws of activation that suit y against x. */
export function activationModels(x: Headed | undefined, y: Headed | undefined): string[] {
  if (!x || !y || !isKelvin(x)) return []
  return isDuration(y) ? ['arrhenius-time'] : isRate(y) ? ['arrhenius-rate'] : []
}
