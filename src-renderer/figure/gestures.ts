/** What a drag on the figure does. */
import { type Box, contains, type Point } from '@shared/figure/drawing'
import type { Scene } from '@shared/figure/scene'
import type { FigureStyle } from '@shared/figure/style'
import { clamp } from '@shared/numeric/arrays'
import { replaceAt } from '@shared/records'
import { areaAt } from './pointer'
import { turnedBy, valuesBetween, zoomedTo } from './style-edits'

export type Tool = 'range' | 'zoom' | 'pan'

export interface Gesture {
  label: string
  /** The style while the pointer is at `to`. */
  during?(to: Point): FigureStyle
  /** The rubber band while the pointer is at `to`. */
  band?(to: Point): Box
  finish?(to: Point): { style?: FigureStyle; range?: [number, number] }
}

function moveGesture(scene: Scene, style: FigureStyle, from: Point): Gesture | undefined {
  const region = [...scene.regions]
    .reverse()
    .find(({ box, target }) => (target.kind === 'box' || target.kind === 'annotation') && contains(box, ...from))
  if (!region) return undefined
  const { box, target } = region
  const shareIn = (within: Box, to: Point): [number, number] => [
    (clamp(box.left + to[0] - from[0], within.left, within.left + within.width - box.width) - within.left) /
      within.width,
    (clamp(box.top + to[1] - from[1], within.top, within.top + within.height - box.height) - within.top) / within.height
  ]
  const annotations = style.annotations ?? []
  return {
    label: 'Move',
    during: (to) =>
      target.kind === 'box'
        ? { ...style, places: { ...style.places, [target.key]: shareIn(target.within, to) } }
        : target.kind === 'annotation'
          ? {
              ...style,
              annotations: replaceAt(annotations, target.index, {
                ...annotations[target.index],
                at: shareIn({ left: 0, top: 0, width: scene.width, height: scene.height }, to)
              })
            }
          : style
  }
}

export function gestureAt(scene: Scene, style: FigureStyle, from: Point, tool: Tool): Gesture | undefined {
  const move = moveGesture(scene, style, from)
  if (move) return move
  if (scene.areas.length === 0) return { label: 'Rotate', during: (to) => turnedBy(style, from, to) }
  const area = areaAt(scene, from)
  if (!area?.xName) return undefined
  const { left, top, width, height } = area.box
  if (tool === 'pan')
    return {
      label: 'Pan',
      during: (to) =>
        zoomedTo(
          style,
          area,
          [left + from[0] - to[0], top + from[1] - to[1]],
          [left + width + from[0] - to[0], top + height + from[1] - to[1]]
        )
    }
  const inside = ([x, y]: Point): Point => [clamp(x, left, left + width), clamp(y, top, top + height)]
  const boxTo = ([x, y]: Point): Box => ({
    left: Math.min(x, from[0]),
    top: Math.min(y, from[1]),
    width: Math.abs(x - from[0]),
    height: Math.abs(y - from[1])
  })
  return tool === 'zoom'
    ? {
        label: 'Zoom',
        band: (to) => boxTo(inside(to)),
        finish: (to) => ({ style: zoomedTo(style, area, from, inside(to)) })
      }
    : {
        label: 'Fit Range',
        band: (to) => ({ ...boxTo(inside(to)), top, height }),
        finish: (to) => ({ range: valuesBetween(area.x, from[0], inside(to)[0]) })
      }
}
