import fc from 'fast-check'
import { expect, test } from 'vitest'
import { quantityLabel, splitLabel, unitLabel } from '@shared/figure/text/labels'
import { projectFromRequest } from '@shared/project/from-request'
import { newId } from '@shared/project/project'
import { inferredUnits } from '@shared/project/quantities'
import { inverseUnit, multiplyUnits, parseUnit } from '@shared/table/unit-powers'
import { firstScene } from '../figure/support'
import { column, fitOf, projectOf, table } from '../project/support'

test.each([
  ['s^2', 'cm', 'a*x', 's²/cm'],
  ['a.u.', 'cm-1', 'a*x^2', 'a.u. cm²'],
  ['a.u.', 'cm-1', 'exp(-x/a)*b', 'cm⁻¹'],
  ['m/s', 's', 'a*x', 'm/s²'],
  ['m s^{-1}', 'm', 'a*x', '1/s'],
  ['J/mol K', 'K', 'a*x', 'J/(mol K²)'],
  ['arb. units', 'm2', 'a*x', '(arb. units)/m²'],
  ['V', 'm^2', 'a*sqrt(x)', 'V/m'],
  ['V/Hz^(1/2)', 'K', 'a*x', '(V/Hz^(1/2))/K'],
  ['mL N2', 'min', 'a*x', 'mL N2/min'],
  ['V', 'm', 'a*sqrt(x)', undefined]
])('y in %s over x in %s gives a in %s the unit %s', (yUnit, xUnit, model, unit) => {
  const data = table(column('x', [1], { unit: xUnit }), column('y', [1], { unit: yUnit }))
  const project = projectOf([data], fitOf('x', 'y', model))
  expect(inferredUnits(project, project.fits[0]).get('a')).toBe(unit)
})

test.each([
  ['T^2', 's^2', '$T^{2}$ (s$^{2}$)'],
  ['Period T**2', '', 'Period $T^{2}$'],
  ['1/T', 'K-1', '$1/T$ (K$^{-1}$)'],
  ['length^2', '(s^2)/cm', 'length$^{2}$ ((s$^{2}$)/cm)'],
  ['EC50_1', 'OD600', '$\\mathrm{EC}_{\\mathrm{50,1}}$ (OD600)'],
  ['run-1', 'mg CO2', 'run-1 (mg CO2)']
])('labels %s in %s', (name, unit, label) => {
  expect(quantityLabel(name, unit)).toBe(label)
})

test('a unit with brackets is still the unit of its label', () => {
  expect(splitLabel('$c$ (J/(mol K))')).toEqual({ quantity: '$c$', unit: 'J/(mol K)' })
})

test.each([
  [10, '', 'Entries per bin'],
  [10, 'keV', 'Entries / keV'],
  [5, 'keV', 'Entries / 2 keV'],
  [5, 'm/s', 'Entries / (2 m/s)'],
  [5, '', 'Entries per width of 2']
])('%d bins over 10 %s are labelled %s', (bins, unit, label) => {
  const data = { type: 'histogram' as const, values: [1, 2, 2, 3, 5, 8], bins, range: [0, 10] as [number, number] }
  const project = projectFromRequest({ datasets: [{ data, model: 'exp(-x/tau)/tau' }] }, 'Test', newId)
  project.tables[0].columns[0].unit = unit
  expect(firstScene(project).axes.y).toBe(label)
})

const RAISED = ['⁰', '¹', '²', '³']
const SPELLINGS = [
  (symbol: string, power: number) => `${symbol}^${power}`,
  (symbol: string, power: number) => `${symbol}^{${power}}`,
  (symbol: string, power: number) => `${symbol}^(${power})`,
  (symbol: string, power: number) => `${symbol}**${power}`,
  (symbol: string, power: number) => `(${symbol})^${power}`,
  (symbol: string, power: number) => `${symbol}${power < 0 ? '⁻' : ''}${RAISED[Math.abs(power)]}`,
  (symbol: string, power: number) => (power < 0 ? `${symbol}${power}` : `${symbol}^${power}`),
  (symbol: string, power: number) => (power < 0 ? `(1/${symbol}^${-power})` : `${symbol}^${power}`)
]
const factor = fc.record({
  symbol: fc.constantFrom('m', 'cm', 's', 'kg', 'mol', 'K', 'µA', 'Ω', 'eV'),
  power: fc.constantFrom(-3, -2, -1, 1, 2, 3),
  spell: fc.constantFrom(...SPELLINGS)
})
/** A unit in any spelling, with the powers that it stands for. */
const unit = fc
  .tuple(fc.array(factor, { minLength: 1, maxLength: 4 }), fc.constantFrom(' ', '*', '·'))
  .map(([factors, times]) => ({
    factors,
    text: factors.map(({ symbol, power, spell }) => spell(symbol, power)).join(times)
  }))

const powersOf = (text: string) => Object.fromEntries([...parseUnit(text)].filter(([, power]) => power !== 0))

function isBalanced(text: string): boolean {
  let depth = 0
  return [...text].every((mark) => (depth += Number(mark === '(') - Number(mark === ')')) >= 0) && depth === 0
}

test('products of units have the sum of the powers, in clean text', () => {
  fc.assert(
    fc.property(unit, unit, fc.constantFrom(-2, -1, 1, 2), (a, b, exponent) => {
      const expected: Record<string, number> = {}
      for (const { symbol, power } of a.factors) expected[symbol] = (expected[symbol] ?? 0) + power
      for (const { symbol, power } of b.factors) expected[symbol] = (expected[symbol] ?? 0) + exponent * power
      const product = multiplyUnits([
        [a.text, 1],
        [b.text, exponent]
      ])!
      expect(powersOf(product)).toEqual(Object.fromEntries(Object.entries(expected).filter(([, power]) => power !== 0)))
      expect(product).not.toMatch(/[-^*{}]/)
      expect([product, unitLabel(a.text)].every(isBalanced)).toBe(true)
      expect(unitLabel(a.text).replace(/\$\^\{-?\d\}\$/g, '')).not.toMatch(/[-^{}]|\*\*/)
    }),
    { seed: 12, numRuns: 500 }
  )
})

test('any text is a unit that can be inverted, and keeps its brackets paired', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ms1-2^/*() .²⁻{}$%'), maxLength: 12 })
  fc.assert(
    fc.property(text, (typed) => {
      fc.pre(isBalanced(typed))
      expect([inverseUnit(typed), unitLabel(typed)].map(isBalanced)).toEqual([true, true])
    }),
    { seed: 12, numRuns: 2000 }
  )
})
