import { nameKey } from './table'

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

function ownerByName(names: readonly string[], index: number): number {
  for (const pattern of NAMED) {
    const base = pattern.exec(names[index])?.[1]
    if (base === undefined) continue
    // "Voltage U" answers to either word; of several matches, the nearest on the left wins.
    const tests = [
      (name: string) => name === base,
      (name: string) => nameKey(name) === nameKey(base),
      (name: string) => name.split(' ').includes(base)
    ]
    const nearestFirst = [...[...names.keys()].slice(0, index).reverse(), ...[...names.keys()].slice(index + 1)]
    for (const test of tests) {
      const owner = nearestFirst.find((other) => test(names[other]))
      if (owner !== undefined) return owner
    }
  }
  return -1
}

/** For each column, the index of the column whose uncertainty its name says it holds, or undefined. */
export function pairUncertainties(columns: readonly { name: string; values: Float64Array }[]): (number | undefined)[] {
  const names = columns.map(({ name }) => name)
  const owners: (number | undefined)[] = []
  columns.forEach(({ name, values }, index) => {
    let owner = ownerByName(names, index)
    if (owner < 0 && isBareUncertaintyName(name) && index > 0) owner = owners[index - 1] ?? index - 1
    // "yerr" after columns called "time" and "rate" still means the second of them.
    const axis = owner < 0 ? /^([xy])[ _]?err(or)?$/i.exec(name)?.[1].toLowerCase() : undefined
    if (axis && index > 1) owner = axis === 'x' ? 0 : owners[1] === undefined ? 1 : 2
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
