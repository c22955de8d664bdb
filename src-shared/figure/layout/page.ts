/** What every figure has around its plot: the edge, the title and the annotations. */
import { clamp } from '../../numeric/arrays'
import type { Axis, Element, Layer } from '../chart'
import { POINTS_PER_MM } from '../drawing'
import type { Scene } from '../scene'
import type { FullStyle } from '../style'
import { boxOf, heightOf, placeBlock, type TextBlock } from '../text/typesetter'
import type { Page } from './axes'

/** Keeps the frame's line and the outermost letters clear of the page's edge. */
export const edgeOf = ({ tickSize }: FullStyle): number => 0.25 * tickSize

export function titleOf({ style, type }: Page): { block?: TextBlock; depth: number } {
  if (!style.title) return { depth: 0 }
  const maxWidth = style.width * POINTS_PER_MM - 2 * edgeOf(style)
  const block = type.set(style.title, { size: style.titleSize, maxWidth, align: 0.5 })
  return { block, depth: heightOf(block) + 0.55 * style.titleSize }
}

/** Those that the inspector offers, each once, with the groups last. */
export function offeredElements(layers: readonly Layer[]): Element[] {
  const all = [...new Map(layers.map(({ element }) => [element.key, element])).values()].filter(({ key }) => key)
  return [...all.filter(({ form }) => form !== 'group'), ...all.filter(({ form }) => form === 'group')]
}

export function labelsByName(axes: readonly (Axis | undefined)[]): Scene['axes'] {
  return Object.fromEntries(axes.flatMap((axis) => (axis?.name ? [[axis.name, axis.label ?? '']] : [])))
}

/** Adds the title, centred on `middle`, and the annotations. */
export function finishPage(page: Page, scene: Scene, middle: number): Scene {
  const { style, type } = page
  const edge = edgeOf(style)
  const { block: title } = titleOf(page)
  if (title) {
    const x = clamp(middle, edge + title.width / 2, scene.width - edge - title.width / 2)
    scene.marks.push(...placeBlock(title, x, edge, 0.5, 0))
    scene.regions.push({ box: boxOf(title, x, edge, 0.5, 0), target: { kind: 'page' } })
  }
  style.annotations?.forEach(({ text = '', size = style.tickSize, color, at }, index) => {
    const block = type.set(text, { size, color, maxWidth: scene.width - 2 * edge })
    const x = clamp(at[0] * scene.width, 0, scene.width - block.width)
    const y = clamp(at[1] * scene.height, 0, scene.height - heightOf(block))
    scene.marks.push(...placeBlock(block, x, y, 0, 0))
    scene.regions.push({ box: boxOf(block, x, y, 0, 0), target: { kind: 'annotation', index } })
  })
  const marks = scene.marks.filter((mark) => mark.kind === 'text' || mark.path.length > 0)
  return { ...scene, marks, hints: [...new Set([...scene.hints, ...type.hints])] }
}
