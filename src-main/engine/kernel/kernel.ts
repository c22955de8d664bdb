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
