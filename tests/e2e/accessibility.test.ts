import axe from 'axe-core'
import { expect } from 'vitest'
import { type App, launch, test } from './app'
import { lineCsv } from './data'

async function check(app: App, place: string) {
  await app.page.waitForFunction(
    () => !document.querySelector('.stale, [aria-busy=true]') && document.getAnimations().length === 0
  )
  const { violations, passes } = await app.page.evaluate<axe.AxeResults>('axe.run()')
  expect(passes.length).toBeGreaterThan(5)
  expect
    .soft(
      violations.flatMap(({ id, nodes }) => nodes.slice(0, 3).map(({ html }) => `${id}: ${html.slice(0, 200)}`)),
      place
    )
    .toEqual([])
}

for (const theme of ['light', 'dark']) {
  test(`axe finds nothing in any view, in the ${theme} theme`, async () => {
    const app = await launch()
    await app.page.evaluate(axe.source)
    await app.menu(`theme-${theme}`)
    await check(app, 'welcome')
    await app.drop(app.write('line.csv', `${lineCsv()}6,,0.2\n7,15,0.2\nMean,7,\n`))
    await app.estimate('a').waitFor()
    for (const name of ['Labels', 'Settings of Uncertainty 1', 'Settings of a', 'Advanced']) await app.click(name)
    await check(app, 'fit')
    for (const tab of ['Correlations', 'Predict', 'Bootstrap', 'Tests']) {
      await app.tab(tab)
      if (tab === 'Bootstrap') await app.click('Run a bootstrap')
      await check(app, tab)
    }
    for (const button of ['Library', 'Compare models…']) {
      await app.click(button)
      await app.dialog().waitFor()
      await check(app, button)
      await app.page.keyboard.press('Escape')
    }
    await app.tab('Figure')
    await app.click('Elements')
    await check(app, 'figure')
    await app.tab('Data')
    await app.click('Import')
    await check(app, 'data')
  })

  test(`axe finds nothing in the Batch view, in the ${theme} theme`, async () => {
    const app = await launch()
    await app.page.evaluate(axe.source)
    await app.menu(`theme-${theme}`)
    await app.tab('Batch')
    await app.button('Try an example').waitFor()
    await check(app, 'empty batch')
    await app.drop(app.write('rows.csv', 'name,1e-5,5e-5,2e-4,1e-3\nfast,0.1,0.3,0.5,0.52\nflat,0,0,0,0\nnone,,,,\n'))
    await app.sees('It holds 3 series')
    await app.choose(app.path('out'))
    await app.click('Fit all rows…')
    await app.page.getByRole('img', { name: 'Figure: Row fast' }).waitFor()
    await app.fill('Random starts', '5')
    await check(app, 'batch')
    await app.fill('Filter', 'nobody')
    await app.sees('No row passes')
    for (const tab of ['Map', 'Simulate', 'Counts', 'Style']) {
      await app.tab(tab)
      await check(app, tab)
    }
  })
}

test('axe finds nothing in the dialogs, and Esc closes each', async () => {
  const app = await launch()
  await app.page.evaluate(axe.source)
  await app.drop(app.write('one.csv', lineCsv()), app.write('two.csv', lineCsv(3)))
  await app.estimate('a').waitFor()
  const visit = async (open: Promise<unknown>) => {
    await open
    await check(app, (await app.dialog().getAttribute('aria-label'))!)
    await app.page.keyboard.press('Escape')
    await app.dialog().waitFor({ state: 'detached' })
  }
  const act = async (item: RegExp) => {
    await app.click('Actions for one', app.page.getByRole('list', { name: 'Fits' }))
    await app.page.getByRole('menuitem', { name: item }).click()
  }
  await visit(app.click('Save to my models…'))
  for (const item of [/derived/, /constraint/]) await visit(app.pick('Add a derived quantity or a constraint', item))
  await act(/Duplicate/)
  for (const item of [/Combine/, /Apply/]) await visit(act(item))
  await visit(app.pick('Add to Figures', /New figure/))
  for (const command of ['export-figure', 'examples']) await visit(app.menu(command))
  await app.tab('Data')
  await visit(app.pick('Columns', /computed/))
  await expect.poll(() => app.page.locator(':focus').allInnerTexts()).toEqual(['Columns'])
  await visit(app.pick('Exclude', /by range/))
  for (const item of [/Mean/, /FFT/, /Pair plot/]) await visit(app.pick('Analyse', item))
})
