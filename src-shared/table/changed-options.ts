import type { ImportOptions } from './table'

const PLACES = { range: undefined, headerRow: undefined }

/** A range and a header row belong to the block, and the way round, for which they were given; a block to its sheet. */
export function withChanged(options: ImportOptions, changed: ImportOptions): ImportOptions {
  if ('sheet' in changed) return { ...options, ...PLACES, block: undefined, ...changed }
  if ('separator' in changed) return { ...options, block: undefined, ...changed }
  const keys = Object.keys(changed)
  const isOtherView = keys.length > 0 && keys.every((key) => key === 'block' || key === 'quantitiesIn')
  return isOtherView ? { ...options, ...PLACES, quantitiesIn: undefined, ...changed } : { ...options, ...changed }
}
