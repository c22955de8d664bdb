import { describe, expect, it } from 'vitest'
import { pdfOf } from '@main/files/export/pdf'
import { pngOf } from '@main/files/export/png'
import { svgOf } from '@main/files/export/svg'
import type { DatasetRequest } from '@shared/contract/request'
import { noisy, times } from '../../engine/support/requests'
import { draw, lineData, textMarks } from '../../figure/support'
import { HAS_POPPLER, NO_POPPLER, pageSizeOf, poppler } from './poppler'

const labelled = lineData({ xLabel: 'Delay $\\tau$ (µs)', yLabel: 'Voltage (V)' }, -3)
const surface: DatasetRequest = {
  data: { type: 'xy', x: { u: [0, 0, 1, 1], v: [0, 1, 0, 1] }, y: [0, 1, 2, 4] },
  model: 'a*u + b*v'
}
const rowsOf = (listing: string): string[] => listing.trim().split('\n').slice(2)

describe('a PDF', () => {
  it.for([
    ['report', 150],
    ['nature-single', 89],
    ['nature-double', 183],
    ['aps-single', 86],
    ['aps-double', 178],
    ['ieee-single', 88.9],
    ['ieee-double', 182],
    ['elsevier-single', 90],
    ['elsevier-double', 190],
    ['slide', 254]
  ] as const)('for %s is %d mm wide', async ([preset, width], { skip }) => {
    skip(!HAS_POPPLER, NO_POPPLER)
    expect(pageSizeOf(await pdfOf(draw(labelled, { preset, height: 80 }), 'a'))).toEqual([
      expect.closeTo(width, 2),
      expect.closeTo(80, 2)
    ])
  })

  it.for([
    ['serif', labelled],
    ['sans', labelled],
    ['serif', surface]
  ] as const)('embeds its %s fonts and has no bitmap: %#', async ([font, request], { skip }) => {
    skip(!HAS_POPPLER, NO_POPPLER)
    const pdf = await pdfOf(draw(request, { font, resultBox: true }), 'a')
    const fonts = rowsOf(poppler('pdffonts', pdf))
    expect(fonts.length).toBeGreaterThan(1)
    for (const row of fonts) expect(row).toMatch(/TrueType.* yes yes yes /)
    expect(rowsOf(poppler('pdfimages', pdf, '-list'))).toEqual([])
  })

  it('has text that can be selected, at the places that the screen uses', async ({ skip }) => {
    skip(!HAS_POPPLER, NO_POPPLER)
    const scene = draw(labelled)
    const pdf = await pdfOf(scene, 'a')
    for (const text of ['Voltage (V)', 'Delay', '(µs)', '−10'])
      expect(poppler('pdftotext', pdf).normalize('NFKC')).toContain(text.normalize('NFKC'))
    const words = [...poppler('pdftotext', pdf, '-bbox').matchAll(/xMin="(.*?)" yMin="(.*?)".*yMax="(.*?)">(.*?)</g)]
    const numbers = textMarks(scene).filter(({ text }) => /^−?[\d.]+$/.test(text))
    expect(numbers.length).toBeGreaterThan(3)
    const misplaced = numbers.filter(
      ({ text, x, y, size }) =>
        // A font's descent is about a quarter of its size.
        !words.some(
          ([, left, , bottom, word]) =>
            word === text && Math.abs(Number(left) - x) < 0.05 && Math.abs(Number(bottom) - y - size / 4) < 0.1 * size
        )
    )
    expect(misplaced).toEqual([])
  })

  it('of a million points is small, and keeps the outliers and the envelope', async () => {
    const x = times(1e6, (i) => i / 1e6)
    const y = noisy(x, () => 0, 1)
    ;[y[123_456], y[900_000]] = [12, -9]
    const scene = draw({ data: { type: 'xy', x, y }, model: 'c' })
    const [drawn] = scene.areas[0].layers.flatMap((layer) =>
      layer.kind === 'points' && layer.element.key === '0.data' ? [Array.from(layer.y)] : []
    )
    expect(drawn).toEqual(expect.arrayContaining([12, -9]))
    const farOut = (values: number[]): number => values.filter((value) => Math.abs(value) > 4).length
    expect(farOut(drawn)).toBeGreaterThan(0.8 * farOut(y))
    expect(scene.hints.join()).toMatch(/1,000,000 points are fitted/)
    expect((await pdfOf(scene, 'a')).length).toBeLessThan(400_000)
  })
})

it('writes an SVG of the chosen size that carries its fonts', () => {
  const svg = svgOf(draw(labelled, { width: 100, height: 70 }), { withFonts: true })
  expect(svg).toMatch(/^<svg [^>]*width="100mm" height="70mm"/)
  expect(svg).toMatch(/@font-face.*>Voltage \(V\)<\/text>/s)
  expect(svg.replace(/<style>.*<\/style>/s, '')).not.toMatch(/<image|NaN/)
})

it('writes a PNG with its resolution, and refuses a huge one', async () => {
  const scene = draw(labelled, { width: 101.6, height: 76.2 })
  const png = await pngOf(scene, 127)
  // 4 × 3 inches, at 5000 pixels per metre.
  expect([png.readUInt32BE(16), png.readUInt32BE(20), png.readUInt32BE(png.indexOf('pHYs') + 4)]).toEqual([
    508, 381, 5000
  ])
  await expect(pngOf(scene, 4800)).rejects.toThrow(/Lower the dpi/)
})
