/** The snapshots only tell that a figure has changed. Look at `npm run gallery` before accepting new ones. */
import { expect, it } from 'vitest'
import { projectIn } from '@main/files/project-store'
import type { Drawing } from '@shared/figure/drawing'
import { GALLERY, galleryProject } from '../../scripts/gallery.mjs'
import { boxAround, firstScene, flawsOf, pointsOf, textMarks } from './support'

const MOST_PAINTS = 16

/** Each text with its place, and for each paint how many points its paths have and where they lie, in whole points. */
function summaryOf(drawing: Drawing): string {
  const whole = (...values: number[]): string => values.map((value) => Math.round(value + 0.013)).join(',')
  const paths = drawing.marks.filter((mark) => mark.kind === 'path')
  const paintOf = ({ fill = '-', stroke = '-' }): string => `${fill} ${stroke}`
  const paints = [...new Set(paths.map(paintOf))]
  const shown = paints
    .filter((_, n) => n % Math.ceil(paints.length / MOST_PAINTS) === 0)
    .map((paint) => {
      const points = paths.filter((mark) => paintOf(mark) === paint).flatMap(({ path }) => pointsOf(path))
      return `${paint} ×${Number(points.length.toPrecision(2))} ${whole(...Object.values(boxAround(points)))}`
    })
  const texts = textMarks(drawing).map(({ text, x, y }) => `${text}@${whole(x, y)}`)
  const lines = texts.flatMap((_, n) => (n % 10 ? [] : texts.slice(n, n + 10).join('  ')))
  return [whole(drawing.width, drawing.height), ...lines, ...shown].join('\n')
}

it.each<{ name: string }>(GALLERY)('draws $name as before, with nothing clipped or overlapping', (entry) => {
  const scene = firstScene(projectIn(galleryProject(entry), entry.name))
  expect([...scene.hints, ...flawsOf(scene)]).toEqual([])
  expect(summaryOf(scene)).toMatchSnapshot()
})
