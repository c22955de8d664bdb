import { isOnlyFunction } from './syntax'

/** `p[0]` and `[0]`, as in Python and ROOT. */
const INDEXED_NAME = /^(?:([A-Za-z]\w*)(?:\[-?\d+\])+|\[\d+\])$/

export function isPlainName(name: string): boolean {
  return /^\p{L}[\p{L}\d_]*$/u.test(name) && name !== 'pi' && !name.includes('π')
}

/** The name as a formula must spell it. */
export function spelled(name: string): string {
  const indexed = INDEXED_NAME.exec(name)
  return isPlainName(name) || (indexed && !isOnlyFunction(indexed[1])) ? name : `"${name.replace(/["\n]/g, '')}"`
}
