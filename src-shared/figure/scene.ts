import type { Element, Layer, Usual } from './chart'
import type { Box, Drawing } from './drawing'
import type { Scale } from './layout/scale'
import type { AxisName } from './style'

/** What a click can select in the inspector. */
export type Target =
  | { kind: 'page' }
  | { kind: 'axis'; name: AxisName }
  | { kind: 'element'; key: string }
  /** The legend or the result box, by its key in `style.places`, inside the axes `within`. */
  | { kind: 'box'; key: string; within: Box }
  | { kind: 'annotation'; index: number }

export interface Region {
  box: Box
  target: Target
}

/** One pair of axes as it lies on the page. */
export interface Area {
  box: Box
  x: Scale
  y: Scale
  xName?: AxisName
  yName?: AxisName
  layers: Layer[]
  /** Among small multiples, the label of its group. */
  group?: string
}

/** A drawing, with what the window needs to make it answer the pointer. */
export interface Scene extends Drawing {
  areas: Area[]
  regions: Region[]
  elements: Element[]
  /** The labels that the axes carry, by name. */
  axes: Partial<Record<AxisName, string>>
  /** What could not be drawn as asked. */
  hints: string[]
  usual?: Usual
}
