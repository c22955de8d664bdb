import { nameKey } from './table'
import { unitFactor } from './units'

const WORD = String.raw`(?:(?:abs(?:olute)?|rel(?:ative)?|stat|syst?|std|standard)[ ._]*)?(?:err(?:ors?)?|unc(?:ert(?:ainty|ainties)?)?|sigma|σ|std|st\.?\s?dev\.?|deviation|sd|sem?|(?:mess)?fehler|(?:mess)?unsicherheit|incertitude|erreur|incertidumbre|±|\+\/?-)\.?`
const BARE = new RegExp(String.raw`^(?:${WORD}|u|Δ|δ|delta)(?: \d+)?$`, 'iu')
const NAMED = [
  new RegExp(String.raw`^(.+?)[\s_,.\-(]*${WORD}\)?$`, 'iu'),
  new RegExp(
    String.raw`^(?:${WORD}|delta|\\sigma|\\Delta)[\s_.:\-({]*(?:(?:of|in|on|von|de|sur)\s+)?(.+?)[)}]?$`,
    'iu'
  ),
  /^(?:[uΔ∆δσd]|[es](?=[_xy]))[\s_({]*(.+?)[)}]?$/u
]

/** Whether a name says only "uncertainty", and not of what. */
export function isBareUncertaintyName(name: string): boolean {
  return BARE.test(name.trim()) && !/^u( \d+)?$/i.test(name.trim())
}

function ownerByName(names: readonly string[], keys: readonly string[], index: number): number {
  for (const pattern of NAMED) {
    const base = pattern.exec(names[index])?.[1]
    if (base === undefined) continue
    // "Voltage U" answers to either word; of several matches, the nearest on the left wins.
    const key = nameKey(base)
    const tests = [
      (other: number) => names[other] === base,
      (other: number) => keys[other] === key,
      (other: number) => names[other].includes(base) && names[other].split(' ').includes(base)
    ]
    const nearestFirst = [...[...names.keys()].slice(0, index).reverse(), ...[...names.keys()].slice(index + 1)]
    for (const test of tests) {
      const owner = nearestFirst.find(test)
      if (owner !== undefined) return owner
    }
  }
  return -1
}

interface Named {
  name: string
  unit?: string
  values: Float64Array
}

/** For each column, the index of the column whose uncertainty its name says it holds, in whatever unit. */
export function uncertaintyOwners(columns: readonly Named[]): (number | undefined)[] {
  const names = columns.map(({ name }) => name.replace(/^%\s*|\s*%$/, ''))
  const keys = names.map(nameKey)
  const owners: (number | undefined)[] = []
  columns.forEach(({ values }, index) => {
    const name = names[index]
    let owner = ownerByName(names, keys, index)
    if (owner < 0 && isBareUncertaintyName(name) && index > 0) owner = owners[index - 1] ?? index - 1
    // "yerr" after columns called "time" and "rate" still means the second of them.
    const axis = owner < 0 ? /^([xy])[ _]?err(or)?$/i.exec(name)?.[1].toLowerCase() : undefined
    if (axis && index > Number(axis === 'y')) owner = axis === 'x' ? 0 : owners[1] === undefined ? 1 : 2
    const isUsable =
      owner >= 0 &&
      owner !== index &&
      owners[owner] === undefined &&
      values.some((value) => value > 0) &&
      !values.some((value) => value < 0)
    owners[index] = isUsable ? owner : undefined
  })
  return owners
}

/** What turns an uncertainty into the unit of its value: a factor, times the value's size where it is relative. */
export function uncertaintyScale(error: Named, value: Named): { factor: number; isRelative: boolean } | undefined {
  const isPercent = (error.unit === '%' || error.name.includes('%')) && value.unit !== '%' && !value.name.includes('%')
  if (isPercent) return { factor: 0.01, isRelative: true }
  if (/(^|[ _])rel(ative)?([ ._]|err|unc|$)/i.test(error.name) && !/(^|[ _])rel/i.test(value.name))
    return { factor: error.unit === '%' ? 0.01 : 1, isRelative: true }
  // A lone Greek letter with a unit of its own is a quantity: the stress σ beside the strain.
  if (error.unit && !value.unit && /^[σδΔ]$/.test(error.name)) return undefined
  const factor = error.unit && value.unit ? unitFactor(error.unit, value.unit) : 1
  return factor === undefined ? undefined : { factor, isRelative: false }
}

/** For each column, the index of the column whose error bars it gives just as it stands, or undefined. */
export function pairUncertainties(columns: readonly Named[]): (number | undefined)[] {
  return uncertaintyOwners(columns).map((owner, index) => {
    const scale = owner === undefined ? undefined : uncertaintyScale(columns[index], columns[owner])
    return scale?.factor === 1 && !scale.isRelative ? owner : undefined
  })
}
