/** What lies under the pointer, in the scene's points. */
import type { Element, Points } from '@shared/figure/chart'
import { contains, type Point } from '@shared/figure/drawing'
import { placeOn } from '@shared/figure/layout/scale'
import { groupKey } from '@shared/figure/plots/series'
import type { Area, Scene, Target } from '@shared/figure/scene'

export interface PointHit {
  area: Area
  layer: Points & { element: Element }
  index: number
  at: Point
}

export const areaAt = (scene: Scene, [x, y]: Point): Area | undefined =>
  scene.areas.find(({ box }) => contains(box, x, y))

export function pointAt(scene: Scene, [x, y]: Point, reach: number): PointHit | undefined {
  const area = areaAt(scene, [x, y])
  let nearest: PointHit | undefined
  for (const layer of area?.layers ?? []) {
    for (let index = 0; area && layer.kind === 'points' && index < layer.x.length; index++) {
      const at: Point = [placeOn(area.x, layer.x[index]), placeOn(area.y, layer.y[index])]
      const distance = Math.hypot(at[0] - x, at[1] - y)
      if (distance <= reach) [nearest, reach] = [{ area, layer, index, at }, distance]
    }
  }
  return nearest
}

function distanceToSegment([x, y]: Point, [x1, y1]: Point, [x2, y2]: Point): number {
  const share = Math.min(
    1,
    Math.max(0, ((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2) || 0)
  )
  return Math.hypot(x1 + share * (x2 - x1) - x, y1 + share * (y2 - y1) - y)
}

function elementAt(area: Area, point: Point, reach: number): Element | undefined {
  const at = (x: number, y: number): Point => [placeOn(area.x, x), placeOn(area.y, y)]
  const front = [...area.layers].reverse().filter(({ element }) => element.key)
  return front.find((layer) => {
    if (layer.kind === 'regions') {
      const crossings = layer.rings.flatMap((ring) =>
        ring
          .map(([x, y]) => at(x, y))
          .filter(([x, y], i, all) => {
            const [u, v] = all.at(i - 1) ?? [x, y]
            return y > point[1] !== v > point[1] && point[0] < x + ((u - x) * (point[1] - y)) / (v - y)
          })
      )
      return crossings.length % 2 === 1
    }
    for (let i = 1; (layer.kind === 'line' || layer.kind === 'band') && i < layer.x.length; i++) {
      const [from, to] =
        layer.kind === 'line'
          ? [at(layer.x[i - 1], layer.y[i - 1]), at(layer.x[i], layer.y[i])]
          : [at(layer.x[i], layer.lower[i]), at(layer.x[i], layer.upper[i])]
      if (distanceToSegment(point, from, to) <= reach) return true
    }
    return false
  })?.element
}

export function targetAt(scene: Scene, point: Point, reach: number): Target {
  const region = [...scene.regions].reverse().find(({ box }) => contains(box, ...point))
  if (region) return region.target
  const area = areaAt(scene, point)
  const hit = pointAt(scene, point, reach)?.layer.element
  const element = hit?.key ? hit : area && elementAt(area, point, 0.6 * reach)
  const key = element?.selects ?? element?.key
  if (!key && area?.group !== undefined) return { kind: 'element', key: groupKey(area.group) }
  return key ? { kind: 'element', key } : { kind: 'page' }
}
