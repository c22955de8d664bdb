import { init } from 'echarts/core'
import { type Drawing, POINTS_PER_MM } from '@shared/figure/drawing'
import { optionOf } from '@shared/figure/echarts-option'
import { type FaceName, FACES } from '@shared/figure/text/faces'
import { fontBytes } from '../assets'

/** ECharts rounds paths to a tenth of its unit, which would show as uneven ticks if that unit were a point. */
const UNITS_PER_POINT = 10

export function facesIn({ marks }: Drawing): FaceName[] {
  return [...new Set(marks.flatMap((mark) => (mark.kind === 'text' ? mark.face : [])))]
}

function fontRule(face: FaceName): string {
  const { family, style, weight } = FACES[face]
  return `@font-face{font-family:'${family}';font-style:${style};font-weight:${weight};src:url(data:font/ttf;base64,${fontBytes(face).toString('base64')})}`
}

function render(drawing: Drawing, width: number, height: number): string {
  const chart = init(null, undefined, {
    renderer: 'svg',
    ssr: true,
    width: Math.ceil(width),
    height: Math.ceil(height)
  })
  try {
    chart.setOption(optionOf(drawing, UNITS_PER_POINT))
    return chart.renderToSVGString()
  } finally {
    // A chart's timer would keep the process alive.
    chart.dispose()
  }
}

/** The drawing as ECharts writes it, with its text as text. With `withFonts`, the file carries the faces that it uses. */
export function svgOf(drawing: Drawing, { withFonts = false } = {}): string {
  const [width, height] = [drawing.width, drawing.height].map((points) => points * UNITS_PER_POINT)
  // Users' text is escaped by now, so whatever stands between < and > is markup.
  const body = render(drawing, width, height)
    .replace(/^<svg[^>]*>\s*(<rect[^>]*><\/rect>)?/, '')
    .replace(/<style[^]*<\/style>/, '')
    .replace(/<[a-z][^>]*>/g, (tag) =>
      tag.replace(/ (dominant-baseline|class|pointer-events|ecmeta_\w+)="[^"]*"/g, '').replace(/zr\d+-/, '')
    )
  const mm = (points: number): string => `${Number((points / POINTS_PER_MM).toFixed(4))}mm`
  const fonts = withFonts ? `<style>${facesIn(drawing).map(fontRule).join('\n')}</style>` : ''
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${mm(drawing.width)}" height="${mm(drawing.height)}" viewBox="0 0 ${width.toFixed(3)} ${height.toFixed(3)}" text-rendering="geometricPrecision">${fonts}${body}\n`
}
