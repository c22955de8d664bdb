/** Every function of a formula graph. The parser, derivatives, printers, units and the start search all read this. */
import { mapValues } from '../../records'
import { ANGULAR } from './angular'
import { ARITHMETIC } from './arithmetic'
import type { Descriptor, Shape } from './descriptor'
import { ELEMENTARY } from './elementary'
import { ERROR_FUNCTIONS } from './error-functions'
import { GAMMA_FUNCTIONS } from './gamma-functions'
import { PIECEWISE } from './piecewise'

const ALL = { ...ARITHMETIC, ...ELEMENTARY, ...ANGULAR, ...PIECEWISE, ...ERROR_FUNCTIONS, ...GAMMA_FUNCTIONS }

export type Operation = keyof typeof ALL
export const DESCRIPTORS: Record<Operation, Descriptor> = ALL
export const OPERATIONS = mapValues(DESCRIPTORS, ({ value }) => value) as Record<Operation, Descriptor['value']>

/** Those that can be typed. */
export const FUNCTION_NAMES = (Object.keys(ALL) as Operation[]).filter((name) => DESCRIPTORS[name].help)

/** By every spelling. */
export const FUNCTIONS = new Map(
  FUNCTION_NAMES.flatMap((name) => [name, ...(DESCRIPTORS[name].aliases ?? [])].map((text) => [text, name] as const))
)

/** Whether a node's operation has one of these shapes. */
export function hasShape({ op }: { op: string }, ...shapes: Shape[]): boolean {
  const shape = (DESCRIPTORS as Record<string, Descriptor | undefined>)[op]?.shape
  return shape !== undefined && shapes.includes(shape)
}
