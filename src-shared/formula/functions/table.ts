/** Every function of a formula. The parser, derivatives, printers, units and the start search all read this. */
import { ANGULAR } from './angular'
import { ARITHMETIC } from './arithmetic'
import { COMPLEX_PARTS } from './complex-parts'
import type { Descriptor, Primitive, Shape } from './descriptor'
import { ELEMENTARY } from './elementary'
import { ERROR_FUNCTIONS } from './error-functions'
import { GAMMA_FUNCTIONS } from './gamma-functions'
import { PIECEWISE } from './piecewise'
import { SPECIAL } from './special'

const ALL = {
  ...ARITHMETIC,
  ...ELEMENTARY,
  ...ANGULAR,
  ...PIECEWISE,
  ...COMPLEX_PARTS,
  ...ERROR_FUNCTIONS,
  ...GAMMA_FUNCTIONS,
  ...SPECIAL
}

export type FunctionName = keyof typeof ALL
/** The functions that are nodes of a graph. */
export type Operation = {
  [Name in FunctionName]: (typeof ALL)[Name] extends { formula: string } ? never : Name
}[FunctionName]

export const DESCRIPTORS: Record<FunctionName, Descriptor> = ALL
export const PRIMITIVES: Record<Operation, Primitive> = ALL
export const isOperation = (name: string): name is Operation =>
  Object.hasOwn(ALL, name) && 'value' in ALL[name as FunctionName]

const NAMES = Object.keys(ALL) as FunctionName[]
export const OPERATIONS = Object.fromEntries(
  NAMES.filter(isOperation).map((name) => [name, PRIMITIVES[name].value])
) as Record<Operation, Primitive['value']>

/** Those that can be typed. */
export const FUNCTION_NAMES = NAMES.filter((name) => DESCRIPTORS[name].help)

/** By every spelling. */
export const FUNCTIONS = new Map(
  FUNCTION_NAMES.flatMap((name) => [name, ...(DESCRIPTORS[name].aliases ?? [])].map((text) => [text, name] as const))
)

export const primitiveOf = ({ op }: { op: string }): Primitive | undefined =>
  isOperation(op) ? PRIMITIVES[op] : undefined

/** Whether a node's operation has one of these shapes. */
export function hasShape(node: { op: string }, ...shapes: Shape[]): boolean {
  const shape = primitiveOf(node)?.shape
  return shape !== undefined && shapes.includes(shape)
}
