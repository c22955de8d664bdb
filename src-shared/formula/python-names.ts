/** Python identifiers for the names in a formula. No other character of the user's text reaches a script. */
import { DESCRIPTORS } from './functions/table'
import { type Expression, partsIn } from './syntax'

const KEYWORDS =
  'False None True and as assert async await break class continue def del elif else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield'
const RESERVED = new Set([
  ...KEYWORDS.split(' '),
  'np',
  'special',
  'enumerate',
  ...Object.values(DESCRIPTORS).map(({ python }) => python)
])

const isPlain = (name: string): boolean => /^[A-Za-z][A-Za-z\d_]*$/.test(name)

/** A script has no other global name with this prefix. */
export const curveIdentifier = (name: string, curves: readonly string[]): string =>
  `measured_${isPlain(name) ? name : curves.indexOf(name) + 1}`

export const loopVariablesIn = (formulas: readonly Expression[]): string[] =>
  formulas.flatMap(partsIn).flatMap((part) => (part.kind === 'loop' ? part.variable : []))

/** A plain ASCII name is kept, so that the script reads like the formula; any other gets a generated one. */
export class Identifiers {
  private readonly given = new Map<string, string>()
  private readonly taken: Set<string>

  /** `names` are those of variables and parameters. `globals` are what the formula calls, and must stay in sight. */
  constructor(
    names: readonly string[],
    private readonly globals: ReadonlySet<string>
  ) {
    this.taken = new Set(names.filter(isPlain))
    names.forEach((name, n) =>
      this.given.set(name, this.isUsable(name) ? name : this.unique(this.stemOf(name, `_v${n}`)))
    )
  }

  private isUsable(name: string): boolean {
    return isPlain(name) && !RESERVED.has(name) && !this.globals.has(name)
  }

  private stemOf(name: string, otherwise: string): string {
    if (isPlain(name)) return this.isUsable(name) ? name : `_${name}`
    const [, list, index] = /^([A-Za-z]*)\[(\d+)\]$/.exec(name) ?? []
    return index ? `${list || 'p'}_${index}` : otherwise
  }

  private unique(stem: string): string {
    let identifier = stem
    for (let n = 2; this.taken.has(identifier) || this.globals.has(identifier); n++) identifier = `${stem}_${n}`
    this.taken.add(identifier)
    return identifier
  }

  /** Of a variable or a parameter. */
  of(name: string): string {
    const identifier = this.given.get(name) ?? this.fresh(name)
    this.given.set(name, identifier)
    return identifier
  }

  /** One that nothing else has. */
  fresh(name: string, otherwise = '_d'): string {
    return this.unique(this.stemOf(name, otherwise))
  }

  /** For an argument of a function, which may hide any identifier but those in `needed`. */
  local(name: string, needed: ReadonlySet<string>): string {
    if (!this.isUsable(name) || needed.has(name)) return this.fresh(name)
    this.taken.add(name)
    return name
  }
}
