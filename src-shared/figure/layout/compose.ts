import { sum } from '../../numeric/arrays'
import { type Chart, tiersOf } from '../chart'
import { placeMarks, POINTS_PER_MM } from '../drawing'
import type { Scene } from '../scene'
import type { Page } from './axes'
import { legendOf } from './legend'
import { edgeOf, finishPage, labelsByName, offeredElements, titleOf } from './page'
import { type Margins, PanelLayout } from './panel'

const NO_MARGINS: Margins = { left: 0, right: 0, top: 0, bottom: 0 }
/** Margins depend on the ticks, and ticks on the room that the margins leave. */
const MOST_PASSES = 8
/** After this many passes the margins only grow, so that two layouts cannot alternate. */
const FREE_PASSES = 3
const SIDES = ['left', 'right', 'top', 'bottom'] as const

/** Lays a chart out on its page: all axes equally large, and the margins just wide enough for their text. */
export function compose(page: Page, chart: Chart): Scene {
  const { style } = page
  const { columns } = chart
  const rows = Math.ceil(chart.panels.length / columns)
  const layouts = chart.panels.map((panel, index) => panel && new PanelLayout(page, panel, index))
  const width = style.width * POINTS_PER_MM
  const [edge, title] = [edgeOf(style), titleOf(page).depth]
  const gap = (chart.tight ? 0.5 : 1.2) * style.tickSize
  const least = 3 * style.tickSize

  const inColumn = <T>(all: readonly T[], column: number): T[] => all.filter((_, n) => n % columns === column)
  const arrange = (
    needs: readonly Margins[]
  ): { margins: Margins[]; axesWidth: number; axesHeight: number; height: number; isCramped: boolean } => {
    const widest = (group: readonly Margins[], side: keyof Margins): number =>
      Math.max(...group.map((need) => need[side]))
    const margins = needs.map((_, n): Margins => {
      const [column, row] = [inColumn(needs, n % columns), needs.slice(n - (n % columns)).slice(0, columns)]
      return {
        left: widest(column, 'left'),
        right: widest(column, 'right'),
        top: widest(row, 'top'),
        bottom: widest(row, 'bottom')
      }
    })
    const across =
      2 * edge + (columns - 1) * gap + sum(margins.slice(0, columns).map(({ left, right }) => left + right))
    const down = 2 * edge + title + (rows - 1) * gap + sum(inColumn(margins, 0).map(({ top, bottom }) => top + bottom))
    const axesWidth = (width - across) / columns
    // An automatic height is a whole number of millimetres.
    const height =
      POINTS_PER_MM *
      (style.height ?? Math.ceil((down + rows * Math.max(least, axesWidth * chart.aspect)) / POINTS_PER_MM))
    const axesHeight = (height - down) / rows
    return {
      margins,
      height,
      axesWidth: Math.max(1, axesWidth),
      axesHeight: Math.max(least / 1.5, axesHeight),
      isCramped: Math.min(axesWidth, axesHeight) < least - 0.01
    }
  }
  let arranged = arrange(layouts.map(() => ({ ...NO_MARGINS, left: chart.tight ? 0 : 4 * style.tickSize })))
  let isSettled = false
  for (let pass = 0; pass < MOST_PASSES && !isSettled; pass++) {
    const { axesWidth, axesHeight, margins } = arranged
    const needs = layouts.map((layout) => ({ ...(layout?.measure(axesWidth, axesHeight) ?? NO_MARGINS) }))
    if (pass >= FREE_PASSES)
      needs.forEach((need, n) => SIDES.forEach((side) => (need[side] = Math.max(need[side], margins[n][side]))))
    arranged = arrange(needs)
    isSettled = Math.abs(arranged.axesWidth - axesWidth) + Math.abs(arranged.axesHeight - axesHeight) < 0.2
  }

  const { margins, axesWidth, axesHeight, height } = arranged
  const drawn = layouts.flatMap((layout, n) => {
    const [column, row] = [n % columns, Math.floor(n / columns)]
    const before = sum(margins.slice(0, column).map(({ left, right }) => left + axesWidth + right + gap))
    const above = sum(
      inColumn(margins, 0)
        .slice(0, row)
        .map(({ top, bottom }) => top + axesHeight + bottom + gap)
    )
    const box = {
      left: edge + before + margins[n].left,
      top: edge + title + above + margins[n].top,
      width: axesWidth,
      height: axesHeight
    }
    const numberDepth = Math.max(...inColumn(layouts, column).map((other) => other?.numberDepth ?? 0))
    return layout?.draw(box, margins[n], numberDepth) ?? []
  })
  const corner = legendOf(page, chart.cornerLegend ?? [], axesWidth * Math.floor(columns / 2)).flatMap((legend) =>
    placeMarks(legend.marks, width - edge - margins[columns - 1].right - legend.width, edge + title + margins[0].top)
  )
  const panels = chart.panels.filter((panel) => panel !== undefined)
  const layers = panels.flatMap((panel) =>
    tiersOf(panel).flatMap(({ layers }, n) => (n === 0 ? [...layers].reverse() : layers))
  )
  const axes = panels.flatMap((panel) => [panel.x, ...tiersOf(panel).map(({ y }) => y), panel.colorBar?.axis])
  const scene: Scene = {
    width,
    height,
    marks: [...drawn.flatMap(({ marks }) => marks), ...corner],
    areas: drawn.flatMap(({ areas }) => areas),
    regions: drawn.flatMap(({ regions }) => regions),
    elements: offeredElements(layers),
    axes: labelsByName(axes),
    usual: chart.usual,
    hints: [
      ...(chart.hints ?? []),
      ...layouts.flatMap((layout) => layout?.hints ?? []),
      ...(arranged.isCramped || !isSettled
        ? ['The page is too small for its text. Make it larger, or the text smaller.']
        : [])
    ]
  }
  return finishPage(page, scene, (margins[0].left + width - margins[Math.min(columns, margins.length) - 1].right) / 2)
}
