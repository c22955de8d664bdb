/** A drawing as an ECharts option. The window and the export both draw this, so the preview is the PDF. */
import { GraphicComponent } from 'echarts/components'
import { type EChartsCoreOption, graphic, use } from 'echarts/core'
import { SVGRenderer } from 'echarts/renderers'
import { CURVE, type Drawing, LINE, type Mark, MOVE, POINTS_OF_COMMAND } from './drawing'
import { FACES } from './text/faces'

const PATH_SHAPE = 'fitwright-path'

use([GraphicComponent, SVGRenderer])
graphic.registerShape(
  PATH_SHAPE,
  graphic.extendShape({
    type: PATH_SHAPE,
    buildPath(context, shape): void {
      const { source, scale } = shape as { source: { path(): number[] }; scale: number }
      const path = source.path()
      for (let i = 0; i < path.length; i += 1 + 2 * POINTS_OF_COMMAND[path[i]]) {
        const at = (offset: number): number => path[i + offset] * scale
        if (path[i] === MOVE) context.moveTo(at(1), at(2))
        else if (path[i] === LINE) context.lineTo(at(1), at(2))
        else if (path[i] === CURVE) context.bezierCurveTo(at(1), at(2), at(3), at(4), at(5), at(6))
        else context.closePath()
      }
    }
  })
)

function elementFor(mark: Mark, z2: number, scale: number): object {
  if (mark.kind === 'text') {
    const { family, style, weight } = FACES[mark.face]
    return {
      type: 'text',
      z2,
      x: mark.x * scale,
      y: mark.y * scale,
      rotation: mark.angle ?? 0,
      // ECharts centres each line on y. The window's style sheet and the export both turn that into the baseline.
      style: {
        // ECharts caches widths in a plain object, and would write to its prototype for a label such as __proto__.
        text: mark.text in Object.prototype ? `${mark.text} ` : mark.text,
        fill: mark.color,
        verticalAlign: 'middle',
        fontSize: mark.size * scale,
        fontFamily: `'${family}'`,
        fontStyle: style,
        fontWeight: weight
      }
    }
  }
  const { clip, cap = 'butt' } = mark
  return {
    type: PATH_SHAPE,
    z2,
    // Behind a function, the numbers escape the deep copies that ECharts makes of an option.
    shape: { source: { path: () => mark.path }, scale },
    style: {
      fill: mark.fill ?? 'none',
      stroke: mark.stroke ?? 'none',
      lineWidth: (mark.width ?? 0) * scale,
      lineDash: mark.dash?.map((length) => length * scale),
      lineCap: cap,
      lineJoin: cap === 'square' ? 'miter' : 'round',
      opacity: mark.opacity ?? 1
    },
    clipPath: clip && {
      type: 'rect',
      shape: { x: clip.left * scale, y: clip.top * scale, width: clip.width * scale, height: clip.height * scale }
    }
  }
}

/** `scale` is the number of ECharts' units in a point. */
export function optionOf({ marks }: Drawing, scale: number): EChartsCoreOption {
  const children = marks.map((mark, n) => elementFor(mark, n, scale))
  return { animation: false, graphic: { elements: [{ type: 'group', silent: true, children }] } }
}
