import type { Kernel } from '@shared/formula/graph'

export type { Kernel }

/** A kernel that reports whether its first output was NaN anywhere. */
export type RawKernel = (...args: Parameters<Kernel>) => boolean

/** Adds up each output over the first `count` points, in one pass that stores nothing. */
export type Summer = (p: Float64Array, x: readonly Float64Array[], count: number, sums: Float64Array) => void
