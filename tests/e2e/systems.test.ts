import axe from 'axe-core'
import { expect } from 'vitest'
import { type App, launch, test } from './app'
import { csv, poppler } from './data'

const steps = (count: number, step: number) => Array.from({ length: count }, (_, n) => n * step)
const lines = (app: App, name = 'Formula') =>
  app.page.getByRole('textbox', { name, exact: true }).locator('.cm-line').allTextContents()
/** Rounding is the only noise. */
const rounded = (values: number[]) => values.map((value) => +value.toFixed(4))

test('fits a typed scheme to a column for each species in one step, draws all states, and reopens', async () => {
  // A → B → C with the rates 1 and 1/2, from A = 2. B was not measured, and C only every other time.
  const t = steps(17, 0.5)
  const a = rounded(t.map((at) => 2 * Math.exp(-at)))
  const c = rounded(t.map((at) => 2 * (1 - Math.exp(-at / 2)) ** 2)).map((value, row) => (row % 2 ? '' : value))
  const errors = t.map(() => 0.01)
  const app = await launch()
  await app.drop(
    app.write('kinetics.csv', csv('t (s),[A] (mM),[A] error (mM),c_C (mM),c_C error (mM)', t, a, errors, c, errors))
  )
  await app.sees('χ²', app.results())
  const before = await lines(app)

  await app.formula('A -> B : k1\nB -> C : k2')
  // The scheme is no part of the document yet, and outlasts a look at the columns.
  await app.tab('Data')
  await app.tab('Fit')
  await app.button('Fit A and C together').waitFor()
  await app.page.evaluate(axe.source)
  const { violations } = await app.page.evaluate<axe.AxeResults>(`axe.run({ include: '.side', exclude: '.stale' })`)
  expect(violations.map(({ id }) => id)).toEqual([])
  await app.click('Fit A and C together')
  await app.sees(/\(0\.50\d* ± [\d.]+\) 1\/s/, app.estimate('k2'))
  await app.sees(/\(2\.00\d* ± [\d.]+\) mM/, app.estimate('A0'))
  await app.sees(/points 26/, app.results())
  expect(await app.results().innerText()).not.toContain('Left out')
  await app.page.getByRole('img', { name: 'Typeset formula: the equations of the scheme' }).waitFor()

  await app.click('Undo Complete System')
  await expect.poll(() => lines(app)).toEqual(before)
  await app.field('Dataset').waitFor({ state: 'detached' })
  await app.click('Redo Complete System')
  await app.click('All states')
  await app.choose(app.path('kinetics.fitwright'))
  await app.click('Save')
  await expect.poll(app.title).toMatch(/^kinetics\b[^*•]*$/)

  await app.menu('new-project')
  await app.open(app.path('kinetics.fitwright'))
  await expect.poll(() => lines(app, 'Definitions')).toEqual(['A -> B : k1', 'B -> C : k2', 'A(0) = A0'])
  await app.sees('1/s', app.estimate('k1'))
  const text = poppler('pdftotext', await app.exported('kinetics.pdf', () => app.click('Export PDF')), '-')
  expect(text).toContain('Concentration (mM)')
  expect(text).toContain('B (model)')
})

test('converts a column in the same step, and weights unlike columns by their scatter', async () => {
  // A → B → C with the rates 1 and 1/2, from A = 2, and noise of alternating sign.
  const t = steps(17, 0.5)
  const noisy = (size: number, at: (time: number) => number) => rounded(t.map((time, n) => at(time) + size * (-1) ** n))
  const a = noisy(0.01, (at) => 2 * Math.exp(-at))
  const b = noisy(10, (at) => 4000 * (Math.exp(-at / 2) - Math.exp(-at)))
  const c = noisy(2, (at) => 100 * (1 - Math.exp(-at / 2)) ** 2)
  const app = await launch()
  await app.drop(app.write('mixed.csv', csv('t (s),A (mM),B (µmol/L),C (%)', t, a, b, c)))
  // With no first model, whether or not its choice had finished.
  await app.formula('a*t')
  await app.formula('')
  await app.formula('A -> B : k1\nB -> C : k2')
  await app.sees('The fit waits for the model.', app.results())
  expect(await app.page.getByText('Choosing a model').count()).toBe(0)
  await app.click('Fit A, B and C together')
  await app.sees('are in mM and % and have no uncertainties', app.results())
  await app.click('Use the scatter of each')
  await app.sees('χ²', app.results())
  await app.sees(/\((0\.50|0\.49)\d* ± [\d.]+\) 1\/s/, app.estimate('k2'))
  expect(await app.results().innerText()).not.toContain('no uncertainties')
})

test('offers the other order of two rates that can change places', async () => {
  const t = steps(17, 0.5)
  const c = rounded(t.map((at) => 2 * (1 - Math.exp(-at / 2)) ** 2))
  const app = await launch()
  await app.drop(
    app.write(
      'product.csv',
      csv(
        't (s),C (mM),C error (mM)',
        t,
        c,
        t.map(() => 0.002)
      )
    )
  )
  await app.formula('A -> B -> C : k1, k2; A(0) = 2; C')
  await app.sees(/\((1\.00|0\.99)\d* ±/, app.estimate('k1'))
  await app.click('Use the other values')
  await app.sees(/\((0\.50|0\.49)\d* ±/, app.estimate('k1'))
})

test('drives an equation by a measured column, and cancels a long fit', async () => {
  // C T′ = P − G (T − Ta) with C = 40, G = 2, Ta = 20 and the ramp P = t/2.
  const t = steps(41, 2)
  const temperature = rounded(t.map((at) => 20 + (at - 20 * (1 - Math.exp(-at / 20))) / 4))
  const power = t.map((at) => at / 2)
  const app = await launch()
  await app.drop(app.write('heater.csv', csv('t (s),T (°C),P (W)', t, temperature, power)))
  await app.formula("T' = (P - G*(T - Ta))/C\nT(0) = Ta")
  await app.click('Use the measured curve')
  await app.sees(/\((2\.000|1\.999)\d* ± [\d.]+\) W\/°C/, app.estimate('G'))

  // Some thousand periods for each trial, and no values that fit.
  await app.formula("T'' = -1e4*(1 + a^2)*sin(T) + b*T' + c*sin(d*t)\nT(0) = 1; T'(0) = e")
  await app.click('Cancel')
  await app.sees('The fit was cancelled.', app.results())
  await app.formula('a*t + b')
  await app.sees('°C/s', app.estimate('a'))
})
