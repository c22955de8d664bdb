/** Evaluates points `from` … `from + count` of the variables `x` into the start of the caller's columns `out`. */
export type Kernel = (
  p: Float64Array,
  x: readonly Float64Array[],
  from: number,
  count: number,
  out: readonly Float64Array[]
) => void

/** A kernel that reports whether its first output was NaN anywhere. */
export type RawKernel = (...args: Parameters<Kernel>) => boolean

/** Adds up each output over the first `count` points, in one pass that stores nothing. */
export type Summer = (p: Float64Array, x: readonly Float64Array[], count: number, sums: Float64Array) => void
