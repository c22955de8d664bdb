import { type Mark, Path, type PathMark, type Point } from '../drawing'
import type { Look } from '../style'

/** In units of the line's width. */
const DASH_PATTERNS: Record<Look['dash'], number[] | undefined> = {
  solid: undefined,
  dashed: [4, 2],
  dashdot: [5.5, 1.8, 1, 1.8],
  dotted: [1, 1.7]
}

/** In units of the radius, sized so that all shapes look equally heavy. */
const OUTLINES: Partial<Record<Look['marker'], number[]>> = {
  square: [-0.88, -0.88, 0.88, -0.88, 0.88, 0.88, -0.88, 0.88],
  triangle: [0, -1.3, 1.13, 0.65, -1.13, 0.65],
  down: [0, 1.3, -1.13, -0.65, 1.13, -0.65],
  diamond: [0, -1.22, 1.22, 0, 0, 1.22, -1.22, 0]
}
/** Markers this small are drawn as dots, which take a tenth of the bytes. */
const DOT_SIZE = 2

export function linePaint({ color, width, dash, opacity }: Look): Omit<PathMark, 'kind' | 'path'> {
  return { stroke: color, width, opacity, dash: DASH_PATTERNS[dash]?.map((length) => length * width) }
}

export function drawMarkers(points: readonly Point[], { marker, size, face, edge, opacity, width }: Look): Mark[] {
  if (marker === 'none' || points.length === 0) return []
  const path = new Path()
  if (marker === 'circle' && size <= DOT_SIZE && face === edge) {
    for (const [x, y] of points) path.segment(x, y, x + 0.02, y)
    return [path.mark({ stroke: face, width: size, cap: 'round', opacity })]
  }
  const edgeWidth = Math.min(width, size / 4)
  const r = (size - edgeWidth) / 2
  const outline = OUTLINES[marker]
  for (const [x, y] of points) {
    if (outline) {
      path.moveTo(x + r * outline[0], y + r * outline[1])
      for (let i = 2; i < outline.length; i += 2) path.lineTo(x + r * outline[i], y + r * outline[i + 1])
      path.close()
    } else if (marker === 'cross') path.segment(x - r, y - r, x + r, y + r).segment(x - r, y + r, x + r, y - r)
    else if (marker === 'plus') path.segment(x - 1.3 * r, y, x + 1.3 * r, y).segment(x, y - 1.3 * r, x, y + 1.3 * r)
    else path.circle(x, y, r)
  }
  return [
    path.mark({ fill: outline || marker === 'circle' ? face : undefined, stroke: edge, width: edgeWidth, opacity })
  ]
}
