import { count } from '../../words'
import { type ColorBar, type Layer, type Panel, type Tier, tiersOf } from '../chart'
import { type Box, type Mark, Path, placeMarks, type Point, POINTS_PER_MM } from '../drawing'
import { PAPER } from '../palette'
import type { Area, Region } from '../scene'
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
  scaleIn
} from './axes'
import { withEqualScales } from './equal-scales'
import { placeInsets } from './free-place'
import { drawLayer } from './layers'
import { type Inset, legendOf, MOST_ENTRIES, resultBoxOf } from './legend'
import { hasPlace, type Range, rangeOf, valueAtShare } from './scale'
import { hasZeroPlace, withZeroPlace } from './zero-place'

export interface Margins {
  left: number
  right: number
  top: number
  bottom: number
}

/** The lower panel's share of the height. */
export const LOWER_SHARE = 0.24
/** By how much of its span the y axis may grow to make room for the legend. */
const HEADROOMS = [0, 0.08, 0.16, 0.25, 0.35, 0.5, 0.7]

export const shown = (layers: readonly Layer[] = []): Layer[] => layers.filter(({ element }) => element.look.shown)

/** A hint, if there are any. */
export function hiddenPoints(layers: readonly Layer[], x: Range, y: Range): string[] {
  let hidden = 0
  for (const layer of layers)
    for (let i = 0; layer.kind === 'points' && !layer.bins && i < layer.x.length; i++)
      if (!hasPlace(x, layer.x[i]) || !hasPlace(y, layer.y[i])) hidden++
  return hidden ? [`A logarithmic axis cannot show ${count(hidden, 'point')} at or below zero.`] : []
}

export function drawColorBar(page: Page, { colors }: ColorBar, plan: AxisPlan, box: Box): Mark[] {
  // Each colour runs to the top, so that no seam shows between two.
  const strips = colors.map((fill, n) =>
    new Path().rectangle({ ...box, height: box.height * (1 - n / colors.length) }).mark({ fill })
  )
  return [...strips, ...drawFrame(page.style, box, [plan], true), ...drawAxisText(page.style, plan, box)]
}

/** One panel: `measure` it at a size to learn its margins, then `draw` it. */
export class PanelLayout {
  private readonly layers: Layer[]
  /** The axes beneath the main ones, with the layers that are shown. */
  private readonly below: (Tier & { isStrip: boolean })[]
  private xRange: Range
  private readonly yRange: Range
  private readonly letter?: TextBlock
  private plans!: { x: AxisPlan; y: AxisPlan; below: AxisPlan[]; lowerX?: AxisPlan; color?: AxisPlan }
  /** The room beneath the main axes for their x axis, where the strip has another. */
  private innerDepth = 0
  /** Such a strip has its own legend, just above its right end. */
  private lowerLegend?: Inset
  private insets: Inset[] = []
  /** Insets for which the axes have no room stand above them. */
  private above: Inset[] = []

  constructor(
    private readonly page: Page,
    private readonly panel: Panel,
    private readonly index: number
  ) {
    this.layers = shown(panel.layers)
    this.below = tiersOf(panel)
      .slice(1)
      .map((tier) => ({ y: tier.y, layers: shown(tier.layers), isStrip: tier !== panel.second }))
    this.xRange = rangeOf(panel.x, this.layers)
    if (page.style.zeroPlace && !panel.plane && hasZeroPlace(this.xRange, this.layers))
      this.xRange = withZeroPlace(this.xRange, page.style.width * POINTS_PER_MM, page.style.tickSize)
    this.yRange = rangeOf(panel.y, this.layers, this.xRange)
    if (panel.letter) this.letter = page.type.set(panel.letter, { size: page.style.labelSize + 1, bold: true })
  }

  private get margin(): number {
    return 0.95 * this.page.style.tickSize
  }

  private split(box: Box): { main: Box; below: Box[] } {
    const { tickSize } = this.page.style
    const gap = 0.6 * tickSize
    const strips = this.below.filter(({ isStrip }) => isStrip).length
    const large = 1 + this.below.length - strips
    const each = Math.max(1, box.height - this.innerDepth) / large
    const strip = Math.max(LOWER_SHARE * each, Math.min(0.36 * each, 4.4 * tickSize))
    const height = each - (strips * strip + this.below.length * gap) / large
    let top = box.top + height + this.innerDepth + gap
    const below = this.below.map(({ isStrip }) => {
      const own = { ...box, top, height: isStrip ? strip : height }
      top += own.height + gap
      return own
    })
    return { main: { ...box, height }, below }
  }

  private area(box: Box, x: Range, y: Range, layers = this.layers): Area {
    return {
      box,
      x: { ...x, from: box.left, to: box.left + box.width },
      y: { ...y, from: box.top + box.height, to: box.top },
      layers
    }
  }

  /** `headroom` is the share of its span by which the y axis grows. */
  private rangesIn(main: Box, headroom: number): [x: Range, y: Range] {
    const { panel, xRange, yRange } = this
    const y = headroom ? { ...yRange, max: valueAtShare(yRange, 1 + headroom) } : yRange
    return panel.plane?.hasEqualScales ? withEqualScales(panel, xRange, y, main) : [xRange, y]
  }

  private chosenPlace({ name }: Inset): Point | undefined {
    return this.page.style.places?.[`${name}.${this.index}`]
  }

  /** Keeps as many insets inside as fit, and returns the ranges that make room for them. */
  private makeRoom(main: Box): [x: Range, y: Range] {
    const maxWidth = main.width - 2 * this.margin
    const others = this.panel.lower?.x ? [] : this.below.flatMap(({ layers }) => layers)
    const all = [
      ...legendOf(this.page, [...others, ...this.layers], maxWidth, this.panel.notes),
      ...resultBoxOf(this.page, this.panel.results, maxWidth)
    ]
    const { max, range } = this.panel.y
    for (let inside = all.length; inside > 0; inside--) {
      this.insets = all.filter((inset, n) => n < inside || this.chosenPlace(inset))
      this.above = all.filter((inset) => !this.insets.includes(inset)).map((inset) => inset.flat ?? inset)
      const chosen = this.insets.map((inset) => this.chosenPlace(inset))
      for (const headroom of max === undefined && (!range || this.panel.plane) ? HEADROOMS : [0]) {
        const ranges = this.rangesIn(main, headroom)
        if (placeInsets(this.area(main, ...ranges), this.insets, chosen, this.margin).isFree) return ranges
      }
    }
    this.insets = all.filter((inset) => this.chosenPlace(inset))
    this.above = all.filter((inset) => !this.chosenPlace(inset)).map((inset) => inset.flat ?? inset)
    return this.rangesIn(main, 0)
  }

  /** The insets above the axes, side by side where they fit and else stacked; the top left corner is (0, 0). */
  private aboveBoxes(width: number): Box[] {
    const [first, second] = this.above
    if (!first) return []
    const isBeside = second && first.width + second.width + this.margin <= width
    const next = second && {
      ...second,
      left: isBeside ? width - second.width : 0,
      top: isBeside ? 0 : first.height + this.margin / 2
    }
    return [{ ...first, left: 0, top: 0 }, ...(next ? [next] : [])]
  }

  private aboveHeight(width: number): number {
    return Math.max(0, ...this.aboveBoxes(width).map(({ top, height }) => top + height + 0.7 * this.margin))
  }

  /** The strip's legend stands beside the label of the x axis, or on a line of its own. */
  private planInnerGap(width: number): void {
    const { depth, label } = planAxis(this.page, this.panel.x, 'bottom', this.xRange, width)
    const legend = legendOf(this.page, this.below[0].layers, width).at(0)?.flat
    const isBeside = label && legend && legend.width + this.margin / 2 < (width - label.width) / 2
    this.lowerLegend = legend
    this.innerDepth = depth + (legend && !isBeside ? legend.height + this.margin / 2 : 0)
  }

  /** The margins that the panel needs around axes of this size. */
  measure(width: number, height: number): Margins {
    const { page, panel } = this
    const { colorBar, lower } = panel
    if (this.xRange.zero) this.xRange = withZeroPlace(this.xRange, width, page.style.tickSize)
    const lowerX = lower?.x && planAxis(page, lower.x, 'bottom', rangeOf(lower.x, this.below[0].layers), width)
    if (lowerX) this.planInnerGap(width)
    const { main, below } = this.split({ left: 0, top: 0, width, height })
    const [xRange, yRange] = this.makeRoom(main)
    const plans: typeof this.plans = {
      x: planAxis(page, panel.x, 'bottom', xRange, width),
      y: planAxis(page, panel.y, 'left', yRange, main.height),
      below: [],
      lowerX,
      color: colorBar && planAxis(page, colorBar.axis, 'right', rangeOf(colorBar.axis, []), main.height)
    }
    this.below.forEach(({ y, layers }, n) => {
      const plan = planAxis(page, y, 'left', rangeOf(y, layers, lowerX?.range ?? xRange), below[n].height)
      plans.below.push(clearOf(page, plan, below[n], plans.below.at(-1) ?? plans.y, below[n - 1] ?? main))
    })
    this.plans = plans
    const labelDepths = [plans.y, ...plans.below].map((plan) => plan.depth - plan.numberDepth)
    const overhang = (side: number): number => Math.max(plans.x.overhang[side], lowerX?.overhang[side] ?? 0)
    return {
      left: Math.max(this.numberDepth + Math.max(...labelDepths), overhang(0)),
      right: Math.max(overhang(1), plans.color ? 2 * this.margin + plans.color.depth : 0),
      top:
        Math.max(plans.y.overhang[1], plans.color?.overhang[1] ?? 0, this.aboveHeight(width)) +
        (this.letter ? heightOf(this.letter) : 0),
      bottom: Math.max((lowerX ?? plans.x).depth, plans.y.overhang[0])
    }
  }

  get numberDepth(): number {
    return Math.max(...[this.plans.y, ...this.plans.below].map((plan) => plan.numberDepth))
  }

  get hints(): string[] {
    const plans = Object.values(this.plans).flat()
    const named = new Set(this.layers.flatMap(({ element: { key, look } }) => (look.inLegend && look.label ? key : [])))
    return [
      ...hiddenPoints(this.layers, this.xRange, this.yRange),
      ...(this.page.style.legend && named.size > MOST_ENTRIES
        ? [`The legend names only the first ${MOST_ENTRIES} of ${named.size} entries.`]
        : []),
      ...(plans.some(
        (plan) => plan && plan.numbers.length > 1 && plan.numbers.filter(({ width }) => width > 0).length < 2
      )
        ? ['An axis has room for only one number. Make the page larger, or the text smaller.']
        : []),
      ...(plans.some((plan) => plan?.isShrunk)
        ? ['A label is too long for its axis, and is set smaller. Shorten it, or make the page larger.']
        : [])
    ]
  }

  /** `numberDepth` is the room for the y numbers, the same for all panels of a column. */
  draw(box: Box, margins: Margins, numberDepth: number): { marks: Mark[]; areas: Area[]; regions: Region[] } {
    const { page, panel, plans } = this
    const { style } = page
    const { main, below } = this.split(box)
    const parts = [plans.y, ...plans.below].map((plan, n) => {
      const x = (n > 0 && plans.lowerX) || plans.x
      const area = this.area(below[n - 1] ?? main, x.range, plan.range, this.below[n - 1]?.layers)
      return { x, plan, area: { ...area, xName: x.axis.name, yName: plan.axis.name } }
    })
    const marks = parts.flatMap(({ x, plan, area }) => [
      ...drawGrid(style, x, plan, area.box),
      ...area.layers.flatMap((layer) => drawLayer(page, { ...area, y: scaleIn(plan, area.box) }, layer)),
      ...drawFrame(
        style,
        area.box,
        [x, plan],
        undefined,
        area.layers.some(({ backdrop }) => backdrop)
      ),
      ...drawAxisText(style, plan, area.box, numberDepth)
    ])
    const overX = plans.lowerX ? main : box
    const regions = [...axisRegion(plans.x, overX), ...parts.flatMap(({ plan, area }) => axisRegion(plan, area.box))]
    marks.push(...drawAxisText(style, plans.x, overX))
    if (plans.lowerX) marks.push(...drawAxisText(style, plans.lowerX, box))
    if (this.lowerLegend) {
      const { marks: own, width, height } = this.lowerLegend
      marks.push(...placeMarks(own, box.left + box.width - width, below[0].top - height - 0.4 * this.margin))
    }
    if (panel.colorBar && plans.color) {
      const bar = { ...main, left: main.left + main.width + this.margin, width: this.margin }
      marks.push(...drawColorBar(page, panel.colorBar, plans.color, bar))
      regions.push(...axisRegion(plans.color, bar))
    }
    if (this.letter) marks.push(...placeBlock(this.letter, box.left - margins.left, box.top - margins.top, 0, 0))

    const inside = placeInsets(
      parts[0].area,
      this.insets,
      this.insets.map((inset) => this.chosenPlace(inset)),
      this.margin
    ).boxes
    const top = box.top - this.aboveHeight(box.width)
    const above = this.aboveBoxes(box.width).map((at) => ({
      width: at.width,
      height: at.height,
      left: box.left + at.left,
      top: top + at.top
    }))
    ;[...this.insets, ...this.above].forEach((inset, n) => {
      const at = [...inside, ...above][n]
      if (style.grid)
        marks.push(
          new Path()
            .rectangle({ left: at.left - 2, top: at.top - 2, width: at.width + 4, height: at.height + 4 })
            .mark({ fill: PAPER, opacity: 0.9 })
        )
      marks.push(...placeMarks(inset.marks, at.left, at.top))
      regions.push({ box: at, target: { kind: 'box', key: `${inset.name}.${this.index}`, within: main } })
    })
    return { marks, regions, areas: parts.map(({ area }) => area) }
  }
}
