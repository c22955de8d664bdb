/** Whether a column holds the doses of a dose-response curve. */
import { extent } from '../numeric/arrays'
import { isLogSpaced, sampleOf } from './column-traits'
import type { ImportedColumn } from './table'

const DOSE = /dose|dosis|conc|konz|agonist|inhibitor|drug|compound|ligand|dilution/i
/** An enzyme's rate against its substrate follows Michaelis and Menten. */
const SUBSTRATE = /substrat|^\[?S\]?$/i
const CONCENTRATION = /^\[?([fpnuµμm]?M|[pnuµμm]?(g|mol)\/([dmuµμ]?[lL]|kg))\]?$/
const LOGARITHM = /^(log|lg)(?![a-z]{2,})|^log(dose|conc)/i

/** A dilution series over two decades or more, with or without a zero dose, or the logarithms of one. */
export function doseScale({ name, unit, values }: Omit<ImportedColumn, 'errorOf'>): 'dose' | 'log-dose' | undefined {
  // As a name, M is a mass.
  const words = [unit, ...name.split(/[\s_(),]+/).filter((word) => word !== 'M')]
  const isDose = DOSE.test(`${name} ${unit}`) || words.some((word) => CONCENTRATION.test(word))
  const sample = sampleOf(values)
  const [low, high] = extent(sample)
  if (LOGARITHM.test(name)) return (isDose || /\[.+\]/.test(name)) && high - low >= 2 ? 'log-dose' : undefined
  return isDose && !SUBSTRATE.test(name) && low >= 0 && isLogSpaced(sample.filter((value) => value > 0))
    ? 'dose'
    : undefined
}
