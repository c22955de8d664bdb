/** The two boxes of text in a panel: the legend and the results. */
import type { Layer } from '../chart'
import { type Mark, Path, placeMarks } from '../drawing'
import { placeBlock, type TextBlock } from '../text/typesetter'
import type { Page } from './axes'
import { hasCaps } from './layers'
import { drawMarkers, linePaint } from './symbols'

/** Drawn with its top left corner at the origin. */
export interface Inset {
  name: 'legend' | 'results'
  width: number
  height: number
  marks: Mark[]
  /** The same in columns, for a place above the axes, where height is dear. */
  flat?: Inset
}

const SAMPLE_WIDTH = 1.9
const ROW_GAP = 0.3
const COLUMN_GAP = 1.4
export const MOST_ENTRIES = 24

function drawSample(layer: Layer, width: number, middle: number, size: number): Mark[] {
  const { look } = layer.element
  const line = (y: number): Mark => new Path().segment(0, y, width, y).mark(linePaint(look))
  const { sample } = layer.element
  if (sample) {
    const marker = sample.marker && { ...sample.marker, size: Math.max(sample.marker.size, 0.4 * size) }
    return [
      ...(sample.line ? [new Path().segment(0, middle, width, middle).mark(linePaint(sample.line))] : []),
      ...(marker ? drawMarkers([[width / 2, middle]], marker) : [])
    ]
  }
  if (layer.kind === 'points') {
    const [x, reach, cap] = [width / 2, 0.46 * size, 0.42 * look.size]
    const bars = new Path()
    if (layer.yError ?? layer.interval) {
      bars.segment(x, middle - reach, x, middle + reach)
      if (hasCaps(layer)) for (const y of [middle - reach, middle + reach]) bars.segment(x - cap, y, x + cap, y)
    }
    if (layer.xError) bars.segment(x - 1.3 * reach, middle, x + 1.3 * reach, middle)
    const visible = { ...look, size: Math.max(look.size, 0.3 * size) }
    return [
      bars.mark({ stroke: look.errorColor, width: look.width, opacity: look.opacity }),
      ...drawMarkers([[x, middle]], visible)
    ]
  }
  if (layer.kind === 'rug')
    return [0.25, 0.4, 0.72].map((share) =>
      new Path().segment(share * width, middle - 0.35 * size, share * width, middle + 0.35 * size).mark(linePaint(look))
    )
  if (layer.kind === 'band' && layer.outlined) return [line(middle - 0.22 * size), line(middle + 0.22 * size)]
  if (layer.kind !== 'band' && layer.kind !== 'regions') return [line(middle)]
  const patch = new Path().rectangle({ left: 0, top: middle - 0.36 * size, width, height: 0.72 * size })
  const outline = layer.outlined ? [patch.mark({ ...linePaint(look), opacity: 1 })] : []
  return [patch.mark({ fill: look.color, opacity: look.opacity }), ...outline]
}

interface Row {
  block: TextBlock
  indent: number
  sample?(middle: number): Mark[]
}

function stack(name: Inset['name'], entries: readonly Row[], size: number, maxWidth: number): Inset {
  const blocks = entries.map(({ block }) => block)
  const arrange = (rows: readonly number[][], pitch: number): Inset => {
    let [top, width] = [0, 0]
    const marks = rows.flatMap((row) => {
      const baseline = top + Math.max(...row.map((n) => blocks[n].ascent))
      top = baseline + Math.max(...row.map((n) => blocks[n].descent)) + ROW_GAP * size
      return row.flatMap((n, column) => {
        const { indent, sample } = entries[n]
        const text = placeBlock(blocks[n], indent, baseline - blocks[n].ascent, 0, 0)
        width = Math.max(width, column * pitch + indent + blocks[n].width)
        return placeMarks([...(sample?.(baseline - 0.3 * size) ?? []), ...text], column * pitch, 0)
      })
    })
    // A formula cannot be broken, so one that is still too wide makes the whole box smaller.
    const scale = Math.min(1, Math.max(size, maxWidth) / width)
    return {
      name,
      width: scale * width,
      height: scale * (top - ROW_GAP * size),
      marks: placeMarks(marks, 0, 0, { scale })
    }
  }
  const gap = COLUMN_GAP * size
  const widths = entries.map(({ block, indent }) => indent + block.width)
  const isNarrow = (width: number): boolean => 2 * width + gap <= maxWidth
  const pitch = gap + Math.max(0, ...widths.filter(isNarrow))
  const rows: number[][] = []
  widths.forEach((width, n) => {
    const row = rows[rows.length - 1]
    if (row && isNarrow(width) && isNarrow(widths[row[0]]) && (row.length + 1) * pitch - gap <= maxWidth) row.push(n)
    else rows.push([n])
  })
  return {
    ...arrange(
      blocks.map((_, n) => [n]),
      0
    ),
    flat: arrange(rows, pitch)
  }
}

export function legendOf(
  { style, type }: Page,
  layers: readonly Layer[],
  maxWidth: number,
  notes: readonly string[] = []
): Inset[] {
  const named = layers.filter(({ element: { look } }) => look.inLegend && look.label)
  // Layers are listed from the back to the front, and a reader wants the data first.
  const order = ({ element: { key, legendPlace } }: Layer): number =>
    legendPlace ?? (parseInt(key) || 0) - (key.endsWith('.data') ? 0.5 : 0)
  const entries = [...new Map(named.reverse().map((layer) => [layer.element.key, layer])).values()]
    .sort((a, b) => order(a) - order(b))
    .slice(0, MOST_ENTRIES)
  if (!style.legend || entries.length + notes.length === 0) return []
  const size = style.tickSize
  const indent = (SAMPLE_WIDTH + 0.55) * size
  const blocks = entries.map(({ element }) => type.set(element.look.label, { size, maxWidth: maxWidth - indent }))
  const rows: Row[] = [
    ...blocks.map((block, n) => ({
      block,
      indent,
      sample: (middle: number) => drawSample(entries[n], SAMPLE_WIDTH * size, middle, size)
    })),
    ...notes.map((note) => ({ block: type.set(note, { size, maxWidth }), indent: 0 }))
  ]
  return [stack('legend', rows, size, maxWidth)]
}

export function resultBoxOf({ style, type }: Page, lines: readonly string[] | undefined, maxWidth: number): Inset[] {
  if (!lines?.length) return []
  const size = style.tickSize
  return [
    stack(
      'results',
      lines.map((line) => ({ block: type.set(line, { size, maxWidth }), indent: 0 })),
      size,
      maxWidth
    )
  ]
}
