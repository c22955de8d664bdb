/** Which parts of a formula NumPy must treat as complex numbers. */
import { DESCRIPTORS, type FunctionName } from './functions/table'
import { childrenOf, type Expression } from './syntax'

/** `either` is real until the root or the logarithm of a negative number is taken. */
export type Domain = 'real' | 'either' | 'complex'

const REAL_VALUED: readonly FunctionName[] = ['re', 'im', 'arg', 'abs']
const REAL_COMPOSITES: readonly FunctionName[] = ['voigt', 'mod']

export function takesComplex(name: FunctionName): boolean {
  const descriptor = DESCRIPTORS[name]
  return 'formula' in descriptor ? !REAL_COMPOSITES.includes(name) : descriptor.complex !== undefined
}

function isNeverNegative(part: Expression): boolean {
  if (part.kind === 'binary' && part.operator === '^') return part.right.kind === 'number' && part.right.value % 2 === 0
  if (part.kind === 'binary') return part.operator !== '-' && childrenOf(part).every(isNeverNegative)
  return ['number', 'pi', 'constant'].includes(part.kind) || (part.kind === 'call' && part.name === 'abs')
}

const isWhole = (part: Expression): boolean =>
  part.kind === 'negate' ? isWhole(part.operand) : part.kind === 'number' && Number.isInteger(part.value)

/** A root, a power or a logarithm that NumPy would leave without a value for a negative real number. */
export function mayBranch(part: Expression): boolean {
  const descriptor = part.kind === 'call' ? DESCRIPTORS[part.name] : undefined
  const isPower = part.kind === 'binary' && part.operator === '^' && !isWhole(part.right)
  if (!isPower && !(descriptor && 'hasBranch' in descriptor)) return false
  const [base] = childrenOf(part)
  return domainOf(base) !== 'complex' && !isNeverNegative(base)
}

const domains = new WeakMap<Expression, Domain>()

function findDomain(part: Expression): Domain {
  if (part.kind === 'imaginary' || (part.kind === 'call' && part.name === 'faddeeva')) return 'complex'
  if (part.kind === 'local') return 'either'
  if (part.kind === 'defined') return domainOf(part.definition.body)
  if (['curve', 'relation', 'state'].includes(part.kind) || (part.kind === 'loop' && part.form === 'solve'))
    return 'real'
  if (part.kind === 'call' && (REAL_VALUED.includes(part.name) || !takesComplex(part.name))) return 'real'
  const inner = childrenOf(part).map(domainOf)
  if (inner.includes('complex')) return 'complex'
  return inner.includes('either') || mayBranch(part) ? 'either' : 'real'
}

/** For a formula that speaks of complex numbers. In any other, all is real. */
export function domainOf(part: Expression): Domain {
  const domain = domains.get(part) ?? findDomain(part)
  domains.set(part, domain)
  return domain
}
