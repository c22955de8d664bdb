import { sceneOf, typeCase } from '@main/cli/figures'
import { runFit } from '@main/engine/fit'
import type { DatasetRequest, FitRequest } from '@shared/contract/request'
import { type Box, contains, type Drawing, mapPath, overlaps, type Point, type TextMark } from '@shared/figure/drawing'
import type { Scene } from '@shared/figure/scene'
import type { FigureStyle } from '@shared/figure/style'
import { projectFromRequest } from '@shared/project/from-request'
import { newId, type Project } from '@shared/project/project'
import { resolveFit } from '@shared/project/resolve'
import { noisy } from '../engine/support/requests'

export const curveData = (
  x: number[],
  curve: (x: number) => number,
  sigma: number,
  model: string,
  rest: Partial<DatasetRequest> = {}
): DatasetRequest => ({
  data: { type: 'xy', x, y: noisy(x, curve, sigma) },
  uncertainties: [{ value: sigma }],
  model,
  ...rest
})
export const lineData = (rest?: Partial<DatasetRequest>, slope = 1): DatasetRequest =>
  curveData([1, 2, 3, 4, 5, 6, 7, 8], (x) => 10 + slope * x, 0.4, 'a*x + b', rest)

/** The project's first figure, as the command line draws it. */
export function firstScene(project: Project, style?: FigureStyle): Scene {
  const [fit] = project.fits
  const outcomes = project.fits.map((own) => runFit(resolveFit(project, own)))
  return sceneOf(project, fit ? { fits: [fit.id], style: style ?? fit.style } : project.figures[0], outcomes)
}

export function draw(request: FitRequest | DatasetRequest, style: FigureStyle = {}): Scene {
  return firstScene(projectFromRequest('datasets' in request ? request : { datasets: [request] }, 'Test', newId), style)
}

export const textMarks = ({ marks }: Drawing): TextMark[] => marks.filter((mark) => mark.kind === 'text')
export const textOf = (drawing: Drawing): string =>
  textMarks(drawing)
    .map(({ text }) => text)
    .join(' ')

export function pointsOf(path: number[]): Point[] {
  const points: Point[] = []
  mapPath(path, (x, y) => (points.push([x, y]), [x, y]))
  return points
}

export function boxAround(points: readonly Point[]): Box {
  const [left, top] = [0, 1].map((n) => points.reduce((least, point) => Math.min(least, point[n]), Infinity))
  const [right, bottom] = [0, 1].map((n) => points.reduce((most, point) => Math.max(most, point[n]), -Infinity))
  return { left, top, width: right - left, height: bottom - top }
}

/** From the baseline to the height of a digit, less the sides, where kerned neighbours may reach in. */
function cornersOf({ text, face, size, x, y, angle = 0 }: TextMark): Point[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  return [0.12 * size, size * (typeCase.book.width(text, face) - 0.12)].flatMap((along) =>
    [0, 0.6 * size].map((up): Point => [x + along * cos - up * sin, y - along * sin - up * cos])
  )
}

/** Text that leaves the page, or runs into other text. */
export function flawsOf(drawing: Drawing): string[] {
  const page = { left: 0, top: 0, width: drawing.width, height: drawing.height }
  const marks = textMarks(drawing)
  const clipped = marks.filter((mark) => !cornersOf(mark).every(([x, y]) => contains(page, x, y)))
  const upright = marks.filter(({ angle = 0 }) => Math.abs(Math.sin(2 * angle)) < 1e-9)
  const boxes = upright.map((mark) => boxAround(cornersOf(mark)))
  return [
    ...clipped.map(({ text }) => `"${text}" is clipped`),
    ...boxes.flatMap((box, n) =>
      boxes
        .slice(0, n)
        .flatMap((other, m) => (overlaps(box, other) ? `"${upright[n].text}" overlaps "${upright[m].text}"` : []))
    )
  ]
}
