import { expect } from 'vitest'
import { type App, launch, test } from './app'
import { csv, poppler } from './data'

const DOSES = [0, 1e-9, 1e-8, 3e-8, 1e-7, 3e-7, 1e-6, 3e-6, 1e-5, 1e-4]
const TIMES = Array.from({ length: 24 }, (_, n) => 5 * n)
const decay = (tau: number) => TIMES.map((t, n) => +(2 * Math.exp(-t / tau) + 0.1 + 0.002 * Math.sin(n * n)).toFixed(5))
const tick = (app: App, label: string, card: string) => app.field(label, app.group(card)).click()
const section = (app: App, name: string) => app.page.getByRole('region', { name, exact: true })

/** Each triplicate lies about its curve with a sum of 0, so least squares finds the curve itself. */
function doseCsv() {
  const drugs = Object.entries({ Alpha: 4e-8, Beta: 2.5e-7, Gamma: 2e-6 })
  const names = drugs.flatMap(([name]) => [1, 2, 3].map((n) => `${name} ${n}`))
  const columns = drugs.flatMap(([, middle]) =>
    [0, 1, 2].map((n) =>
      DOSES.map((dose, row) => +(90 - 80 / (1 + dose / middle) + 3 * (((n + row) % 3) - 1)).toFixed(6))
    )
  )
  return csv(`Conc (M),${names}`, DOSES, ...columns)
}

test('compares the EC50 of three drugs in five actions, from the drop to the PDF', async () => {
  const app = await launch()
  await app.drop(app.write('drugs.csv', doseCsv()))
  await app.sees('3 groups of 3 replicates: Alpha, Beta and Gamma.')
  await tick(app, 'Share', 'top')
  await tick(app, 'Share', 'bottom')
  await app.click(/EC50.*differ/)
  await app.sees(/Does EC50 differ between groups\? Yes/, app.results())
  await app.sees('(nM)', app.results())
  const pdf = await app.exported('drugs.pdf', () => app.click('Export PDF'))

  const text = poppler('pdftotext', pdf, '-')
  for (const words of ['Alpha', 'Beta', 'Gamma', 'Conc']) expect(text).toContain(words)
  const { parameters, statistics, comparisons } = await app.result()
  expect([statistics.points, statistics.ndf]).toEqual([90, 82])
  expect(parameters.top.value).toBeCloseTo(90, 3)
  expect(parameters['EC50[Beta]'].value / 2.5e-7).toBeCloseTo(1, 4)
  expect(comparisons[0].pValue).toBeLessThan(1e-10)
})

test('fits like files together, with a constant from their names and a range for one', async () => {
  const app = await launch()
  const files = [280, 300, 320].map((kelvin) =>
    app.write(`run_${kelvin}K.csv`, csv('t (s),signal', TIMES, decay(9000 / kelvin)))
  )
  await app.drop(...files)
  await app.sees('Model: Decay')
  await app.sees('3 groups: run_280K, run_300K and run_320K.')
  await app.formula('A*exp(-x*T/b) + c')
  await app.click('Settings of T')
  await app.select('In a group', 'The number in its name')
  await app.sees('Known: 280 to 320 K')
  await tick(app, 'Share', 'b')
  await app.select('Settings for', 'run_300K')
  await app.fill('Its range: to', '47')
  await app.fill('Name', 'again_300K', section(app, 'Groups'))
  await app.sees(/s K|K s/, app.results())
  const { parameters, groups } = await app.result()
  expect(parameters.b.value / 9000).toBeCloseTo(1, 2)
  expect(groups).toMatchObject([{ points: 24 }, { label: 'again_300K', points: 10 }, { points: 24 }])

  await app.click('3 tables…')
  await app.field('run_280K', app.dialog()).uncheck()
  await app.click('Fit', app.dialog())
  await app.sees('2 groups: again_300K and run_320K.')
  await app.click('Fit without groups')
  expect(await section(app, 'Groups').count()).toBe(0)
})

test('groups columns that the user picks, and names a gap by its own row', async () => {
  const app = await launch()
  const mutant = decay(20).map((value, row) => (row === 4 ? 'lost' : value))
  await app.drop(app.write('strains.csv', csv('t (s),wild,mutant,again', TIMES, decay(40), mutant, decay(40))))
  await app.formula('A*exp(-x/tau) + c')
  await app.pick('Groups', 'Several y columns…')
  await app.click('All', app.dialog())
  await app.field('Group of again').fill('wild')
  await app.sees('3 columns in 2 groups', app.dialog())
  await app.click('Fit', app.dialog())
  await app.sees('2 groups of 1 to 2 replicates: wild and mutant.')
  await app.sees('row 5 of "mutant"', app.results())
  await app.pick('Add an uncertainty', 'Weights 1/y²')
  await app.sees('The scatter is a constant share')
  const { parameters, statistics } = await app.result()
  expect(parameters['tau[mutant]'].value).toBeCloseTo(20, 0)
  expect(statistics.weightedSse).toBeGreaterThan(0)
})

test('groups by a column of labels, and warns of weights from three values', async () => {
  const app = await launch()
  const labels = [4, 9].flatMap((pH) => TIMES.map(() => pH))
  const errors = labels.map((_, row) => 0.002 + row / 1e5)
  await app.drop(
    app.write('long.csv', csv('t (s),y,y SEM,pH', [...TIMES, ...TIMES], [...decay(40), ...decay(20)], errors, labels))
  )
  await app.sees('If “y SEM” comes from five values or fewer')
  await app.pick('Groups', 'By a column of labels…')
  await app.sees('2 groups: 4 and 9', app.dialog())
  await app.click('Fit', app.dialog())
  await app.formula('A*exp(-x/tau) + c')
  await app.sees(/9 2\.000\d ± \S+ (19\.9|20\.0)/, app.results())
})

test('offers to fit a series of columns, with a system', async () => {
  const app = await launch()
  await app.drop(app.write('series.csv', csv('t (s),5 mM,10 mM,20 mM', TIMES, decay(40), decay(20), decay(10))))
  await app.sees('3 columns look like groups')
  await app.formula("A' = -k*c*(A - A_end)\nA(0) = A0")
  await app.click('Fit together')
  await app.click('Settings of c')
  await app.select('In a group', 'The number in its name')
  await tick(app, 'Share', 'k')
  await app.sees('Known: 5 to 20 mM')
  expect((await app.result()).parameters.k.value).toBeCloseTo(1 / 200, 4)
})

test('opens a plate of 384 wells, and finds one of them', async () => {
  const app = await launch()
  const wells = [...'ABCDEFGHIJKLMNOP'].flatMap((row) => Array.from({ length: 24 }, (_, n) => row + (n + 1)))
  await app.drop(app.write('plate.csv', csv(`Time (min),${wells}`, TIMES, ...wells.map((_, n) => decay(15 + n / 10)))))
  await app.sees('384 groups: A1, A2 and 382 more.')
  await app.sees('Model: Decay')
  await tick(app, 'Share', 'c')
  await app.click('384 columns…')
  await app.field('Find columns').fill('P2')
  await app.click('None', app.dialog())
  await app.sees('378 columns in 378 groups', app.dialog())
  await app.click('Fit', app.dialog())
  await app.sees('378 groups: A1')
  expect((await app.result()).parameters['tau[B1]'].value).toBeCloseTo(17.4, 1)
})

test('folds the warnings of dead wells into one line, and leaves those wells out', async () => {
  const app = await launch()
  const wells = [...'AB'].flatMap((row) => Array.from({ length: 8 }, (_, n) => row + (n + 1)))
  const dead: Record<string, number[]> = {
    A1: TIMES.map(() => 0),
    A5: TIMES.map((t) => 0.1 + 0.002 * Math.sin(t * t)),
    B2: TIMES.map((t) => 0.1 + t / 1e4),
    B8: TIMES.map((t) => 0.1 + (t / 1500) ** 2)
  }
  await app.drop(
    app.write('plate.csv', csv(`Time (min),${wells}`, TIMES, ...wells.map((well, n) => dead[well] ?? decay(15 + n))))
  )
  await app.sees('There are warnings about 4 groups: A1, A5, B2 and B8.', app.results())
  await app.click('Show the warnings')
  await app.sees('Group "A1"', app.results())
  await app.click('Leave out 4 groups')
  await app.sees('12 groups: A2')
  const { warnings, parameters } = await app.result()
  expect(warnings).toEqual([])
  expect(parameters['tau[A2]'].value).toBeCloseTo(16, 0)
})

const topOf = async (app: App, name: string) => (await app.button(name).boundingBox())?.y

test('keeps the menus of groups and of replicates on one line', async () => {
  const app = await launch()
  const levels = [4, 5, 6, 7].flatMap((pH) => [pH, pH])
  const labels = levels.flatMap((pH) => TIMES.map(() => `pH ${pH}`))
  const values = levels.flatMap((pH, n) => decay(5 * pH + (n % 2) / 10))
  await app.drop(
    app.write(
      'buffers.csv',
      csv(
        'Buffer,t (s),y',
        labels,
        levels.flatMap(() => TIMES),
        values
      )
    )
  )
  await app.field('Lower panel').waitFor()
  await app.field('Groups shown as').waitFor()
  await app.field('Replicates shown as').waitFor()
  expect(await topOf(app, 'Result box')).toBe(await topOf(app, 'log x'))
})

test('keeps the tools of a system in groups on one line', async () => {
  const app = await launch()
  const labels = ['cold', 'warm'].flatMap((label) => TIMES.map(() => label))
  await app.drop(app.write('long.csv', csv('Run,t (s),A', labels, [...TIMES, ...TIMES], [...decay(40), ...decay(20)])))
  await app.sees('2 groups by “Run”')
  await app.formula('A -> B : k\nA(0) = A0\nA')
  await app.button('All states').waitFor()
  await app.field('Groups shown as').waitFor()
  expect(await topOf(app, 'Result box')).toBe(await topOf(app, 'log x'))
})
