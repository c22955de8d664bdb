import type { Scope } from '../formula/parse'
import type { DataOver } from './columns'

/** What the datasets of a request have in common in their formulas. */
export interface Shared {
  definitions?: string
  curves?: Readonly<Record<string, unknown>>
}

export const isComplex = <Column>(data: DataOver<Column>): boolean =>
  data.type === 'xy' && (data.yImag ?? data.phase) !== undefined

/** What a formula can use: that of a model of `data`, or without them that of a derived quantity. */
export function scopeOf<Column>({ definitions, curves }: Shared, data?: DataOver<Column>): Scope {
  return {
    definitions,
    curves: Object.keys(curves ?? {}),
    isComplex: data && isComplex(data),
    allowsEquation: data?.type === 'xy'
  }
}
