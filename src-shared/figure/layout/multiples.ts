/** Lays out small multiples: equal cells in a grid, with the numbers and one label for each axis along its edge. */
import { clamp, indicesWhere, pick, sum } from '../../numeric/arrays'
import type { Cell, Layer, Multiples } from '../chart'
import { type Box, type Mark, placeMarks, POINTS_PER_MM } from '../drawing'
import type { Area, Region, Scene } from '../scene'
import { heightOf, placeBlock, type TextBlock } from '../text/typesetter'
import {
  type AxisPlan,
  axisRegion,
  clearOf,
  drawAxisText,
  drawFrame,
  drawGrid,
  type Page,
  planAxis,
  scaleIn,
  setLabel
} from './axes'
import { type CellAxis, labelsBeside, planCellAxis, SMALLEST_TEXT } from './cell-axes'
import { withEqualScales } from './equal-scales'
import { drawLayer } from './layers'
import { type Inset, legendOf, resultBoxOf } from './legend'
import { mergeMarks } from './merge-marks'
import { edgeOf, finishPage, labelsByName, offeredElements, titleOf } from './page'
import { drawColorBar, hiddenPoints, type Margins, shown } from './panel'
import { placeOn, type Range, rangeOf } from './scale'
import { hasZeroPlace, withZeroPlace } from './zero-place'

const PASSES = 4
/** In mm: what a printed page holds. */
const TALLEST = 230
const WELL_FRAME = '#b8b8b8'
/** In points. Samples of a curve that lie closer than this cannot be told apart. */
const FINEST = 0.4

interface Grid {
  box: Box
  /** Of a cell's axes. */
  width: number
  height: number
  x: CellAxis
  ys: CellAxis[]
  /** `y` serves the whole grid, unless the axes of each row have their own in `tiers`. */
  labels: { x?: TextBlock; y?: TextBlock; tiers?: TextBlock[] }
  color?: AxisPlan
  pageHeight: number
  /** The margins that this grid needs. */
  needs: Margins
}

/** The curve without the samples that a small cell cannot show. */
function coarse(layer: Layer, { x, y }: Area): Layer {
  if (layer.kind !== 'line' && layer.kind !== 'band') return layer
  const heights = layer.kind === 'line' ? layer.y : layer.upper
  const isEnd = (i: number): boolean => !Number.isFinite(heights[i - 1] + heights[i] + heights[i + 1])
  let last = [Infinity, Infinity]
  const kept = indicesWhere(layer.x.length, (i) => {
    const at = [placeOn(x, layer.x[i]), placeOn(y, heights[i])]
    const isKept = isEnd(i) || Math.hypot(at[0] - last[0], at[1] - last[1]) > FINEST
    if (isKept) last = at
    return isKept
  })
  return layer.kind === 'line'
    ? { ...layer, x: pick(layer.x, kept), y: pick(layer.y, kept) }
    : { ...layer, x: pick(layer.x, kept), lower: pick(layer.lower, kept), upper: pick(layer.upper, kept) }
}

class MultiplesLayout {
  /** With the smaller text of the cells. */
  private readonly small: Page
  private readonly pageWidth: number
  private readonly rows: number
  private readonly gap: number
  /** Between two rows of cells, with their titles. */
  private readonly rowGap: number
  private readonly titleDepth: number
  private readonly layers: Layer[][]
  private readonly xRange: Range
  private readonly hasZero: boolean
  private readonly yRanges: Range[]
  private readonly insets: Inset[]

  constructor(
    private readonly page: Page,
    private readonly chart: Multiples
  ) {
    const { style } = page
    const { cells, columns, heads, tiers } = chart
    this.pageWidth = style.width * POINTS_PER_MM
    const pitch = (this.pageWidth - 4 * style.tickSize) / columns
    const tickSize = clamp(pitch / 5.5, Math.min(style.tickSize, SMALLEST_TEXT), style.tickSize)
    const frameWidth = (style.base.frameWidth * (style.tickSize + tickSize)) / (2 * style.tickSize)
    this.small = { ...page, style: { ...style, tickSize, base: { ...style.base, frameWidth } } }
    this.rows = Math.ceil(cells.length / columns)
    this.gap = heads ? 0.06 * pitch : Math.min(0.12 * pitch, 1.1 * tickSize)
    this.titleDepth = heads ? 0 : 1.25 * tickSize
    this.rowGap = heads ? this.gap : this.titleDepth + 0.5 * this.gap
    this.layers = tiers.map((_, n) => cells.flatMap((cell) => shown(cell?.tiers[n])))
    this.xRange = rangeOf(chart.x, this.layers[0])
    this.hasZero = style.zeroPlace && !chart.plane && hasZeroPlace(this.xRange, this.layers[0])
    const across = this.hasZero ? withZeroPlace(this.xRange, pitch, tickSize) : this.xRange
    this.yRanges = tiers.map(({ y }, n) => rangeOf(y, this.layers[n], across))
    const room = this.pageWidth - 2 * edgeOf(style)
    this.insets = [
      ...legendOf(page, shown(chart.legend), room, chart.notes),
      ...resultBoxOf(page, chart.results, room)
    ].map((inset) => inset.flat ?? inset)
  }

  private get headSize(): number {
    const pitch = (this.pageWidth - 4 * this.page.style.tickSize) / this.chart.columns
    return Math.min(this.page.style.tickSize, 0.58 * pitch)
  }

  private get insetsDepth(): number {
    return sum(this.insets.map(({ height }) => height + 0.6 * this.page.style.tickSize))
  }

  /** The axes of a cell, from the top down. */
  private tierBoxes(cell: Box): Box[] {
    const gap = Math.min(0.35 * this.small.style.tickSize, 0.03 * cell.height)
    const room = cell.height - gap * (this.chart.tiers.length - 1)
    let { top } = cell
    return this.chart.tiers.map(({ share }) => {
      const box = { ...cell, top, height: share * room }
      top += box.height + gap
      return box
    })
  }

  private planGrid(margins: Margins): Grid {
    const { page, small, chart, rows } = this
    const { style } = page
    const { columns, tiers, heads, colorBar } = chart
    const across = this.pageWidth - margins.left - margins.right
    const width = Math.max(1, (across - (columns - 1) * this.gap) / columns)
    const beside = margins.top + margins.bottom + (rows - 1) * this.rowGap
    const wanted = Math.ceil((beside + rows * width * chart.aspect) / POINTS_PER_MM)
    const least = Math.ceil((beside + 0.45 * rows * width * chart.aspect) / POINTS_PER_MM)
    const pageHeight = POINTS_PER_MM * (style.height ?? Math.min(wanted, Math.max(TALLEST, least)))
    const height = Math.max(1, (pageHeight - beside) / rows)
    const box = {
      left: margins.left,
      top: margins.top,
      width: across,
      height: rows * (height + this.rowGap) - this.rowGap
    }

    const boxes = this.tierBoxes({ left: 0, top: 0, width, height })
    const broken = this.hasZero ? withZeroPlace(this.xRange, width, small.style.tickSize) : this.xRange
    const [xRange, yRange] = chart.plane?.hasEqualScales
      ? withEqualScales({ x: chart.x, y: tiers[0].y }, broken, this.yRanges[0], boxes[0])
      : [broken, this.yRanges[0]]
    const x = planCellAxis(small, chart.x, 'bottom', xRange, width, this.gap)
    const ys = tiers.map(({ y }, n) =>
      planCellAxis(
        small,
        y,
        'left',
        n === 0 ? yRange : this.yRanges[n],
        boxes[n].height,
        this.rowGap + height - boxes[n].height
      )
    )
    for (let n = 1; n < ys.length; n++) ys[n].plan = clearOf(small, ys[n].plan, boxes[n], ys[n - 1].plan, boxes[n - 1])
    const labelOf = (text: string, length: number): TextBlock | undefined =>
      text ? setLabel(page, text, length).label : undefined
    const texts = ys.map(({ label }) => label)
    const own =
      ys.length > 1
        ? labelsBeside(
            small,
            texts,
            boxes.map((tier) => tier.height)
          )
        : undefined
    const labels = {
      x: labelOf(x.label, box.width),
      y: own ? undefined : labelOf(ys.length > 1 ? `Top: ${texts.join('\nBelow: ')}` : texts[0], box.height),
      tiers: own
    }
    const color =
      colorBar && planAxis(page, colorBar.axis, 'right', rangeOf(colorBar.axis, []), this.barBox(box).height)

    const edge = edgeOf(style)
    const depthOf = (label: TextBlock | undefined): number => (label ? heightOf(label) + 0.35 * style.labelSize : 0)
    const headDepth = heads ? 1.3 * this.headSize : 0
    const needs = {
      left:
        edge +
        Math.max(
          x.plan.overhang[0],
          Math.max(...(own ?? [labels.y]).map(depthOf)) + Math.max(...ys.map(({ plan }) => plan.depth))
        ),
      right: edge + Math.max(x.plan.overhang[1], headDepth + (color ? 2 * style.tickSize + color.depth : 0)),
      top:
        edge +
        titleOf(page).depth +
        this.insetsDepth +
        Math.max(headDepth + this.titleDepth, ys[0].plan.overhang[1], color?.overhang[1] ?? 0),
      bottom: edge + x.plan.depth + depthOf(labels.x)
    }
    return { box, width, height, x, ys, labels, color, pageHeight, needs }
  }

  private barBox(grid: Box): Box {
    const { tickSize } = this.page.style
    const left = grid.left + grid.width + tickSize + (this.chart.heads ? 1.3 * this.headSize : 0)
    return { left, top: grid.top, width: tickSize, height: Math.min(grid.height, 22 * tickSize) }
  }

  /** Margins depend on the numbers, and those on the room that the margins leave. So the margins only grow. */
  private settle(): Grid {
    const { tickSize } = this.page.style
    const rough = { left: 3 * tickSize, right: tickSize, top: tickSize, bottom: 3 * tickSize }
    let margins = this.planGrid(rough).needs
    for (let pass = 0; pass < PASSES; pass++) {
      const { needs } = this.planGrid(margins)
      const grown = (side: keyof Margins): number => Math.max(margins[side], needs[side])
      margins = { left: grown('left'), right: grown('right'), top: grown('top'), bottom: grown('bottom') }
    }
    return this.planGrid(margins)
  }

  private cellBox({ box, width, height }: Grid, n: number): Box {
    const { columns } = this.chart
    const left = box.left + (n % columns) * (width + this.gap)
    return { left, top: box.top + Math.floor(n / columns) * (height + this.rowGap), width, height }
  }

  /** A title that is too long loses its middle, since labels mostly differ at their ends. */
  private setTitle(title: string, maxWidth: number): TextBlock {
    const { style, type } = this.small
    const whole = type.set(title, { size: style.tickSize })
    const size = Math.max(Math.min(style.tickSize, SMALLEST_TEXT), (style.tickSize * maxWidth) / whole.width)
    if (whole.width <= maxWidth) return whole
    const letters = [...title]
    let block = type.set(title, { size })
    for (let kept = letters.length - 2; kept > 0 && block.width > maxWidth + 0.01 && !title.includes('$'); kept--) {
      const head = Math.floor(kept / 3)
      block = type.set(`${letters.slice(0, head).join('')}…${letters.slice(head - kept).join('')}`, { size })
    }
    return block.width > maxWidth + 0.01 ? type.set(title, { size: (style.tickSize * maxWidth) / whole.width }) : block
  }

  private areasOf(grid: Grid, cell: Cell, n: number): Area[] {
    return this.tierBoxes(this.cellBox(grid, n)).map((box, tier) => ({
      box,
      x: scaleIn(grid.x.plan, box),
      y: scaleIn(grid.ys[tier].plan, box),
      xName: this.chart.x.name,
      yName: this.chart.tiers[tier].y.name,
      layers: shown(cell.tiers[tier]),
      group: cell.group
    }))
  }

  /** The frames of one cell, and the numbers that stand at it. Only the numbered wells of a plate have ticks. */
  private drawAxes(grid: Grid, n: number): { frames: Mark[]; numbers: Mark[] } {
    const { style } = this.small
    const { cells, columns, heads } = this.chart
    const column = n % columns
    const hasX = n + columns >= cells.length && column % grid.x.stride === 0
    const rowsBelow = this.rows - 1 - Math.floor(n / columns)
    const boxes = this.tierBoxes(this.cellBox(grid, n))
    const parts = boxes.map((box, tier) => {
      const { plan, stride } = grid.ys[tier]
      const numbered = [
        ...(hasX && tier === boxes.length - 1 ? [grid.x.plan] : []),
        ...(column === 0 && rowsBelow % stride === 0 ? [plan] : [])
      ]
      const isOutward = Boolean(heads ?? this.chart.colorBar)
      const unticked = { ...grid.x.plan, ticks: { ...grid.x.plan.ticks, major: [], minor: [] } }
      const frame = drawFrame(
        style,
        box,
        isOutward ? [unticked, ...numbered] : [grid.x.plan, plan],
        heads && true,
        isOutward
      )
      return {
        frames: heads ? frame.map((mark) => ({ ...mark, stroke: WELL_FRAME })) : frame,
        numbers: numbered.flatMap((own) => drawAxisText(style, own, box))
      }
    })
    return { frames: parts.flatMap(({ frames }) => frames), numbers: parts.flatMap(({ numbers }) => numbers) }
  }

  private drawNames(grid: Grid): Mark[] {
    const { heads, cells, columns } = this.chart
    const { type } = this.page
    const size = this.headSize
    if (!heads)
      return cells.flatMap((cell, n) => {
        const { left, top, width } = this.cellBox(grid, n)
        const title = cell && this.setTitle(cell.title, width + 0.3 * this.gap)
        return title ? placeBlock(title, left + width / 2, top - 0.12 * this.titleDepth, 0.5, 1) : []
      })
    const above = heads.columns.flatMap((name, n) => {
      const { left, top, width } = this.cellBox(grid, n)
      return placeBlock(type.set(name, { size }), left + width / 2, top - 0.2 * size, 0.5, 1)
    })
    const beside = heads.rows.flatMap((name, n) => {
      const { left, top, width, height } = this.cellBox(grid, (n + 1) * columns - 1)
      return placeBlock(type.set(name, { size }), left + width + 0.75 * size, top + height / 2, 0.5, 0.45)
    })
    return [...above, ...beside]
  }

  private drawTierLabels(grid: Grid, labels: readonly TextBlock[]): Mark[] {
    const right = edgeOf(this.page.style) + Math.max(...labels.map(heightOf))
    return Array.from({ length: this.rows }, (_, row) => this.cellBox(grid, row * this.chart.columns))
      .flatMap((cell) => this.tierBoxes(cell))
      .flatMap(({ top, height }, n) =>
        placeBlock(labels[n % labels.length], right, top + height / 2, 0.5, 1, Math.PI / 2)
      )
  }

  private drawMargins(grid: Grid): { marks: Mark[]; regions: Region[] } {
    const { box, x, labels, color, pageHeight } = grid
    const { page, chart } = this
    const edge = edgeOf(page.style)
    const marks = [
      ...(labels.tiers ? this.drawTierLabels(grid, labels.tiers) : []),
      ...(labels.x ? placeBlock(labels.x, box.left + box.width / 2, pageHeight - edge, 0.5, 1) : []),
      ...(labels.y ? placeBlock(labels.y, edge, box.top + box.height / 2, 0.5, 0, Math.PI / 2) : []),
      ...(chart.colorBar && color ? drawColorBar(page, chart.colorBar, color, this.barBox(box)) : [])
    ]
    let top = edge + titleOf(page).depth
    for (const inset of this.insets) {
      marks.push(...placeMarks(inset.marks, Math.min(box.left, this.pageWidth - edge - inset.width), top))
      top += inset.height + 0.6 * page.style.tickSize
    }
    const regions = [
      ...axisRegion({ ...x.plan, depth: pageHeight - box.top - box.height }, box),
      ...axisRegion({ ...x.plan, axis: chart.tiers[0].y, side: 'left', depth: box.left }, box),
      ...(color ? axisRegion(color, this.barBox(box)) : [])
    ]
    return { marks, regions }
  }

  scene(): Scene {
    const { page, small, chart } = this
    const grid = this.settle()
    const areas = chart.cells.flatMap((cell, n) => (cell ? this.areasOf(grid, cell, n) : []))
    const lines = areas.flatMap(({ box }, n) =>
      drawGrid(small.style, grid.x.plan, grid.ys[n % grid.ys.length].plan, box)
    )
    const drawn = areas.flatMap((area) => area.layers.flatMap((layer) => drawLayer(small, area, coarse(layer, area))))
    const axes = chart.cells.map((_, n) => this.drawAxes(grid, n))
    const margins = this.drawMargins(grid)
    const all = chart.cells.flatMap((cell) => cell?.tiers.flatMap((layers) => [...layers].reverse()) ?? [])
    const named = [chart.x, ...chart.tiers.map(({ y }) => y), chart.colorBar?.axis]
    const hidden = hiddenPoints(this.layers[0], grid.x.plan.range, grid.ys[0].plan.range)
    const scene: Scene = {
      width: this.pageWidth,
      height: grid.pageHeight,
      marks: [
        ...mergeMarks([...lines, ...drawn]),
        ...mergeMarks(axes.flatMap(({ frames }) => frames)),
        ...axes.flatMap(({ numbers }) => numbers),
        ...this.drawNames(grid),
        ...margins.marks
      ],
      areas,
      regions: margins.regions,
      elements: offeredElements(all),
      axes: labelsByName(named),
      usual: chart.usual,
      hints: [
        ...chart.hints,
        ...hidden,
        ...(Math.min(grid.width, grid.height) < SMALLEST_TEXT
          ? ['The page is too small for so many panels. Make it larger.']
          : [])
      ]
    }
    return finishPage(page, scene, grid.box.left + grid.box.width / 2)
  }
}

export const composeMultiples = (page: Page, chart: Multiples): Scene => new MultiplesLayout(page, chart).scene()
