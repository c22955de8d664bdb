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
}
