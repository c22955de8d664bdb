/** What an entry of the library is made of. */
export const BACKGROUNDS = ['none', 'constant', 'linear', 'quadratic', 'exponential'] as const
export type Background = (typeof BACKGROUNDS)[number]

export interface Domain {
  min?: number
  max?: number
}

export interface ModelText {
  formula: string
  derived?: Record<string, string>
  /** Where each parameter has its physical meaning. One that is not listed may have any value. */
  domain?: Record<string, Domain>
  /** Those that a constant in the formula settles, whatever the columns' are. */
  units?: Record<string, string>
  /** Values that draw a typical curve over x from 0 to 1, for a preview. A parameter not listed is 1. */
  example?: Record<string, number>
}

export interface LibraryEntry {
  id: string
  title: string
  group: string
  help: string
  aliases?: string[]
  /** What the model describes; a curve y(x) when absent. */
  describes?: 'density' | 'surface' | 'complex'
  /** It is a differential equation or a reaction scheme, which takes far longer to fit than a formula. */
  isSystem?: boolean
  /** The degree, or the number of peaks or components. */
  order?: { label: string; initial: number; least: number; most: number }
  hasBackground?: boolean
  build(order: number, background: Background): ModelText
}

export const positive = (...names: string[]): Record<string, Domain> =>
  Object.fromEntries(names.map((name) => [name, { min: 0 }]))
