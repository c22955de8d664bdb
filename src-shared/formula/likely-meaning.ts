/** Any name may be a parameter. Where one leaves a fit undetermined or without data, it was often meant as something else. */
import { CONSTANT_NAMES } from './constants'
import { spelled } from './spelling'

export interface Meaning {
  name: string
  /** What to write in its place; none where the whole formula must change. */
  formula?: string
  /** A sentence, with a space before it. */
  advice: string
}

/** Single letters are too often parameters to be taken for c, h or R. */
const LIKELY_CONSTANTS = /^(kB|k_B|NA|N_A|hbar|eps0|epsilon_0|mu0|mu_0|muB|mu_B)$/

function formulaFor(name: string, variables: readonly string[], lacksVariable: boolean): string | undefined {
  if (name === 'PI' || name === 'Pi') return 'pi'
  if (name === 'E') return 'exp(1)'
  if (name === 'j') return 'const.j'
  if (LIKELY_CONSTANTS.test(name)) return `const.${CONSTANT_NAMES.get(name)}`
  const variable = variables.find((other) => name.endsWith(other) && name !== other)
  const factor = variable && name.slice(0, -variable.length)
  // Vmax and flux end in x too.
  const isProduct = factor && /^\p{L}\d?$/u.test(factor) && (lacksVariable || /^\p{Ll}/u.test(factor))
  return isProduct ? `${spelled(factor)}*${spelled(variable)}` : undefined
}

/** For the first of some parameters that has one. */
export function likelyMeaning(
  names: readonly string[],
  variables: readonly string[],
  lacksVariable = false
): Meaning | undefined {
  for (const name of names) {
    const formula = formulaFor(name, variables, lacksVariable)
    if (formula) return { name, formula, advice: ` ${name} is a parameter here. If you mean ${formula}, write that.` }
    if (name === 'y' && !variables.includes(name))
      return {
        name,
        advice:
          ' y is a parameter here. If it is the measured value on both sides, write solve(y = …, y), or 0 = … for a closed curve.'
      }
  }
  return undefined
}
