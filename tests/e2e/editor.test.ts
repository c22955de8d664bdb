import axe from 'axe-core'
import { expect } from 'vitest'
import { type App, launch, test } from './app'
import { csv, lineCsv } from './data'

const box = (app: App, name = 'Formula') => app.page.getByRole('textbox', { name, exact: true })
const lines = (app: App, name?: string) => box(app, name).locator('.cm-line').allTextContents()
const model = (app: App) => app.page.getByRole('region', { name: /^Model/ })
const offers = (app: App) => app.page.getByRole('listbox').getByRole('option')
const steps = (count: number) => Array.from({ length: count }, (_, n) => n)

/** The value that the results show for a parameter, to this many decimals. */
async function finds(app: App, values: Record<string, number>, decimals = 2) {
  for (const [name, value] of Object.entries(values)) {
    const shown = async () => {
      const [cell = ''] = await app.estimate(name).locator('.value').allInnerTexts()
      return parseFloat(cell.replace('−', '-').replace('(', ''))
    }
    await expect.poll(shown).toBeCloseTo(value, decimals)
  }
}

/** CodeMirror ignores keys for a moment after its list has opened, lest they be meant for the text. */
async function selectFirstOffer(app: App) {
  await offers(app).first().waitFor()
  await app.page.waitForTimeout(100)
  await app.page.keyboard.press('ArrowDown')
}

async function isAccessible(app: App) {
  await app.page.evaluate(axe.source)
  const { violations } = await app.page.evaluate<axe.AxeResults>(`axe.run({ include: '.side', exclude: '.stale' })`)
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([])
}

test('writes a model of several lines, with completion, help, underlines, a tie and a remedy', async () => {
  const app = await launch()
  const { keyboard } = app.page
  await app.drop(app.write('line.csv', lineCsv()))
  await finds(app, { a: 2 })
  expect(await app.page.locator('.side > section').count()).toBe(5)

  await app.formula('')
  await keyboard.type('u = x - si')
  await app.sees('sin(u)', offers(app))
  await keyboard.press('Enter')
  await keyboard.type('a*hyp')
  await selectFirstOffer(app)
  await isAccessible(app)
  await keyboard.press('Enter')
  await keyboard.type('u, ')
  await app.sees('The root of the sum of the squares.', model(app))
  await app.sees('Line 2, character 11: the formula ends too early', model(app))
  await keyboard.type('0)')
  expect(await lines(app)).toEqual(['u = x - si', 'a*hypot(u, 0)'])
  // 2x + 1 = 2(x + 0.5)
  await finds(app, { a: 2, si: -0.5 })

  await app.formula('a*(x')
  await app.sees('never closed', model(app))
  await keyboard.type(' + ')
  await keyboard.press('ControlOrMeta+z')
  await expect.poll(() => lines(app)).toEqual(['a*(x'])
  await keyboard.press('Escape')
  await expect.poll(() => lines(app)).toEqual(['u = x - si', 'a*hypot(u, 0)'])

  const script = ['def line(x, a, b):', '    # from the lab course', '    u = a*x', '    return u + np.sqrt(b)']
  await keyboard.press('ControlOrMeta+a')
  await app.paste(script.join('\n'))
  await finds(app, { b: 1 })
  await app.tab('Data')
  await app.tab('Fit')
  await expect.poll(() => lines(app)).toEqual(script)

  await app.formula('u = a*x\nu + integral(1/v, v, 0, 1)')
  await app.sees(/Line 2, character 5: .*converge/, model(app))
  expect(await app.page.locator('.formula .fault').innerText()).toBe('integral')

  await app.formula('a + bx')
  await app.click('Write b*x')
  await finds(app, { a: 1, b: 2 })
  await app.formula('a + PI*b*x')
  await app.click('Write pi')
  await finds(app, { b: 2 / Math.PI }, 1)
  expect(await lines(app)).toEqual(['a + pi*b*x'])

  await app.pick('Add a derived quantity or a constraint', /tie/)
  await expect.poll(() => box(app, 'Definitions').evaluate((element) => element.matches(':focus'))).toBe(true)
  await keyboard.type('b = 2*a/pi')
  await app.estimate('b').waitFor({ state: 'detached' })
  await finds(app, { a: 1 })
})

test('fits a convolution with a measured curve, complex columns and an implicit circle', async () => {
  const app = await launch()
  // A box of height 1 from 0 to 1, convolved with 3·exp(−t/2) from 0 on.
  const t = steps(41).map((n) => n / 4)
  const signal = t.map((at) => 6 * (Math.exp(-Math.max(at - 1, 0) / 2) - Math.exp(-at / 2)))
  await app.drop(app.write('lamp.csv', csv('t,IRF', [0, 0.25, 0.5, 1], [1, 1, 1, 1])))
  await app.button('Actions for lamp').first().waitFor({ state: 'attached' })
  await app.drop(app.write('decay.csv', csv('t,signal', t, signal)))
  await app.sees('signal', app.page.getByRole('region', { name: 'Data' }))
  await app.formula('convolve(irf(x), A*step(x)*exp(-x/tau))')
  await app.click('Make irf a measured curve…')
  await app.sees('IRF', app.field('Its y').locator(':checked'))
  await app.click('Add')
  await finds(app, { A: 3, tau: 2 })
  await app.click('Settings of the curve irf')
  await app.fill('Name', 'lamp')
  await expect.poll(() => lines(app)).toEqual(['convolve(lamp(x), A*step(x)*exp(-x/tau))'])
  await isAccessible(app)
  await app.click('Delete the curve lamp')
  await app.button('Make lamp a measured curve…').waitFor()

  // 5/(1 + jx/4), under headings that say nothing.
  const w = steps(20).map((n) => n + 1)
  const level = w.map((at) => 20 * Math.log10(5 / Math.hypot(1, at / 4)))
  const lag = w.map((at) => Math.atan(at / 4))
  await app.drop(app.write('filter.csv', csv('w,first,second', w, level, lag)))
  await app.sees('first', app.page.getByRole('region', { name: 'Data' }))
  await app.select('Kind', 'x and complex y')
  await app.select('y given as', 'Modulus and phase')
  await app.select('Modulus', 'first')
  await app.select('Phase', 'second')
  await app.select('Scale of the modulus', 'dB')
  await app.select('Unit of the phase', 'rad')
  await app.field('Opposite sign, as in −φ').check()
  await app.formula('G/(1 + j*x/w0)')
  await finds(app, { G: 5, w0: 4 })
  await isAccessible(app)
  await app.tab('Predict')
  await app.fill('Model at x', '4')
  await app.sees(/Re 2\.5.* Im −2\.5/, app.results())
  await app.tab('Results')

  const angles = steps(12).map((n) => (n * Math.PI) / 6)
  const radii = steps(12).map((n) => 3 + 0.01 * (-1) ** n)
  const x = angles.map((angle, n) => 1 + radii[n] * Math.cos(angle))
  const y = angles.map((angle, n) => 2 + radii[n] * Math.sin(angle))
  await app.drop(app.write('ring.csv', csv('x,y', x, y)))
  await app.field('y').waitFor()
  await app.formula('(x - a)^2 + (y - b)^2 = r^2')
  await finds(app, { a: 1, b: 2, r: 3 })
  expect(await app.button('Compare models…').isDisabled()).toBe(true)
  await app.tab('Predict')
  await app.sees('An implicit curve has no single y at an x', app.results())
})

test('a file of gain and phase opens as one fit in a Bode plot, with no further action', async () => {
  const app = await launch()
  // A series circuit with Q = 3 at 1500 Hz, read with errors of ±0.1 %.
  const f = steps(31).map((n) => 100 * 10 ** (n / 15))
  const below = f.map((at) => [1 - (at / 1500) ** 2, at / 4500])
  const gain = below.map(([re, im], n) => (2 + 0.002 * Math.sin(n * n)) / Math.hypot(re, im))
  const phase = below.map(([re, im]) => (-Math.atan2(im, re) * 180) / Math.PI)
  await app.drop(app.write('circuit.csv', csv('f (Hz),gain,phase (deg)', f, gain, phase)))
  await finds(app, { A: 2, Q: 3 }, 1)
  await finds(app, { f_0: 1500 }, -1)
  await app.sees(/gain.*phase|phase.*gain/i, app.page.locator('svg:has(text)').locator('..'))
})
