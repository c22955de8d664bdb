import { count } from '../../words'
import type { ColorBar, Layer, Panel } from '../chart'
import { type Box, type Mark, Path, placeMarks, type Point } from '../drawing'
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
import { placeInsets } from './free-place'
import { drawLayer } from './layers'
import { type Inset, legendOf, MOST_ENTRIES, resultBoxOf } from './legend'
import { type Range, rangeOf, valueAtShare } from './scale'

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

const shown = (layers: readonly Layer[] = []): Layer[] => layers.filter(({ element }) => element.look.shown)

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
  private readonly lowerLayers: Layer[]
  private readonly xRange: Range
  private readonly yRange: Range
  private readonly letter?: TextBlock
  private plans!: { x: AxisPlan; y: AxisPlan; lower?: AxisPlan; color?: AxisPlan }
  private insets: Inset[] = []
  /** Insets for which the axes have no room stand above them. */
  private above: Inset[] = []

  constructor(
    private readonly page: Page,
    private readonly panel: Panel,
    private readonly index: number
  ) {
    this.layers = shown(panel.layers)
    this.lowerLayers = shown(panel.lower?.layers)
    this.xRange = rangeOf(panel.x, this.layers)
    this.yRange = rangeOf(panel.y, this.layers, this.xRange)
    if (panel.letter) this.letter = page.type.set(panel.letter, { size: page.style.labelSize + 1, bold: true })
  }

  private get margin(): number {
    return 0.95 * this.page.style.tickSize
  }

  private split(box: Box): { main: Box; lower: Box } {
    const gap = 0.6 * this.page.style.tickSize
    const height = this.panel.lower
      ? Math.max(LOWER_SHARE * box.height, Math.min(0.36 * box.height, 4.4 * this.page.style.tickSize))
      : -gap
    return {
      main: { ...box, height: box.height - height - gap },
      lower: { ...box, top: box.top + box.height - height, height }
    }
  }

  private area(box: Box, y: Range, layers: Layer[], yName = this.panel.y.name): Area {
    const x = { ...this.xRange, from: box.left, to: box.left + box.width }
    return { box, x, y: { ...y, from: box.top + box.height, to: box.top }, xName: this.panel.x.name, yName, layers }
  }

  private chosenPlace({ name }: Inset): Point | undefined {
    return this.page.style.places?.[`${name}.${this.index}`]
  }

  /** Keeps as many insets inside as fit, and returns the y range that makes room for them. */
  private makeRoom(main: Box): Range {
    const maxWidth = main.width - 2 * this.margin
    const all = [
      ...legendOf(this.page, [...this.lowerLayers, ...this.layers], maxWidth),
      ...resultBoxOf(this.page, this.panel.results, maxWidth)
    ]
    const { max, range } = this.panel.y
    for (let inside = all.length; inside > 0; inside--) {
      this.insets = all.filter((inset, n) => n < inside || this.chosenPlace(inset))
      this.above = all.filter((inset) => !this.insets.includes(inset)).map((inset) => inset.flat ?? inset)
      const chosen = this.insets.map((inset) => this.chosenPlace(inset))
      for (const headroom of max === undefined && !range ? HEADROOMS : [0]) {
        const y = { ...this.yRange, max: valueAtShare(this.yRange, 1 + headroom) }
        if (placeInsets(this.area(main, y, this.layers), this.insets, chosen, this.margin).isFree) return y
      }
    }
    this.insets = all.filter((inset) => this.chosenPlace(inset))
    this.above = all.filter((inset) => !this.chosenPlace(inset)).map((inset) => inset.flat ?? inset)
    return this.yRange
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

  /** The margins that the panel needs around axes of this size. */
  measure(width: number, height: number): Margins {
    const { page, panel } = this
    const { main, lower } = this.split({ left: 0, top: 0, width, height })
    const { colorBar } = panel
    const plans = (this.plans = {
      x: planAxis(page, panel.x, 'bottom', this.xRange, width),
      y: planAxis(page, panel.y, 'left', this.makeRoom(main), main.height),
      lower:
        panel.lower &&
        planAxis(page, panel.lower.y, 'left', rangeOf(panel.lower.y, this.lowerLayers, this.xRange), lower.height),
      color: colorBar && planAxis(page, colorBar.axis, 'right', rangeOf(colorBar.axis, []), main.height)
    })
    plans.lower &&= clearOf(page, plans.lower, lower, plans.y, main)
    const labelDepths = [plans.y, plans.lower].map((plan) => (plan ? plan.depth - plan.numberDepth : 0))
    return {
      left: Math.max(this.numberDepth + Math.max(...labelDepths), plans.x.overhang[0]),
      right: Math.max(plans.x.overhang[1], plans.color ? 2 * this.margin + plans.color.depth : 0),
      top:
        Math.max(plans.y.overhang[1], plans.color?.overhang[1] ?? 0, this.aboveHeight(width)) +
        (this.letter ? heightOf(this.letter) : 0),
      bottom: Math.max(plans.x.depth, plans.y.overhang[0])
    }
  }

  get numberDepth(): number {
    return Math.max(this.plans.y.numberDepth, this.plans.lower?.numberDepth ?? 0)
  }

  get hints(): string[] {
    let hidden = 0
    for (const layer of this.layers)
      for (let i = 0; layer.kind === 'points' && !layer.bins && i < layer.x.length; i++)
        if ((this.xRange.log && layer.x[i] <= 0) || (this.yRange.log && layer.y[i] <= 0)) hidden++
    const named = new Set(this.layers.flatMap(({ element: { key, look } }) => (look.inLegend && look.label ? key : [])))
    return [
      ...(hidden ? [`A logarithmic axis cannot show ${count(hidden, 'point')} at or below zero.`] : []),
      ...(this.page.style.legend && named.size > MOST_ENTRIES
        ? [`The legend names only the first ${MOST_ENTRIES} of ${named.size} entries.`]
        : []),
      ...(Object.values(this.plans).some(
        (plan) => plan && plan.numbers.length > 1 && plan.numbers.filter(({ width }) => width > 0).length < 2
      )
        ? ['An axis has room for only one number. Make the page larger, or the text smaller.']
        : []),
      ...(Object.values(this.plans).some((plan) => plan?.isShrunk)
        ? ['A label is too long for its axis, and is set smaller. Shorten it, or make the page larger.']
        : [])
    ]
  }

  /** `numberDepth` is the room for the y numbers, the same for all panels of a column. */
  draw(box: Box, margins: Margins, numberDepth: number): { marks: Mark[]; areas: Area[]; regions: Region[] } {
    const { page, panel, plans } = this
    const { style } = page
    const { main, lower } = this.split(box)
    const parts = [{ plan: plans.y, area: this.area(main, plans.y.range, this.layers) }]
    if (plans.lower)
      parts.push({
        plan: plans.lower,
        area: this.area(lower, plans.lower.range, this.lowerLayers, plans.lower.axis.name)
      })
    const marks = parts.flatMap(({ plan, area }) => [
      ...drawGrid(style, plans.x, plan, area.box),
      ...area.layers.flatMap((layer) => drawLayer(page, { ...area, y: scaleIn(plan, area.box) }, layer)),
      ...drawFrame(
        style,
        area.box,
        [plans.x, plan],
        undefined,
        area.layers.some(({ backdrop }) => backdrop)
      ),
      ...drawAxisText(style, plan, area.box, numberDepth)
    ])
    const regions = [...axisRegion(plans.x, box), ...parts.flatMap(({ plan, area }) => axisRegion(plan, area.box))]
    marks.push(...drawAxisText(style, plans.x, box))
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
