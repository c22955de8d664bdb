import type { App } from './app'

export const figure = (app: App) => app.page.getByRole('img', { name: /^Figure:/ })

/** The pieces of text on the figure, with the places of their centres in the window. */
export function labelsOn(app: App) {
  return figure(app)
    .locator('text')
    .evaluateAll((all) =>
      all.map((label) => {
        const { left, top, width, height } = label.getBoundingClientRect()
        return { text: label.textContent, left, x: left + width / 2, y: top + height / 2 }
      })
    )
}

/** Where a pair of values lies in the window, from two numbered ticks on each axis. */
export async function placeOf(app: App, [x, y]: number[], xTicks: string[], yTicks: string[]) {
  const labels = await labelsOn(app)
  const [x0, x1] = xTicks.map((tick) => labels.filter(({ text }) => text === tick).sort((a, b) => b.y - a.y)[0].x)
  const [y0, y1] = yTicks.map((tick) => labels.filter(({ text }) => text === tick).sort((a, b) => a.y - b.y)[0].y)
  const share = (value: number, [from, to]: string[]) => (value - Number(from)) / (Number(to) - Number(from))
  return [x0 + (x1 - x0) * share(x, xTicks), y0 + (y1 - y0) * share(y, yTicks)] as const
}

export async function drag(app: App, from: readonly [number, number], to: readonly [number, number]) {
  await app.page.mouse.move(...from)
  await app.page.mouse.down()
  await app.page.mouse.move(...to, { steps: 4 })
  await app.page.mouse.up()
}
