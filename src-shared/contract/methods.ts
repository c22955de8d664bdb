/** Apart from the schemas, so that the command line can list them without loading those. */
export const BOOTSTRAP_METHODS = ['data', 'pct_res', 'residual', 'stratified', 'parametric'] as const
export const METHODS = ['auto', 'lm', 'trf', 'dogleg'] as const
export const X_VALUES = ['set', 'measured'] as const
