import { buffer } from 'node:stream/consumers'
import PDFDocument from 'pdfkit'
import svgToPdf from 'svg-to-pdfkit'
import type { Drawing } from '@shared/figure/drawing'
import { FACES } from '@shared/figure/text/faces'
import { openFont } from '@shared/figure/text/font-book'
import { fontBytes } from '../assets'
import { facesIn, svgOf } from './svg'

/** A vector PDF of exactly the drawing's size, with subsets of its fonts embedded. */
export async function pdfOf(drawing: Drawing, title: string): Promise<Buffer> {
  const { width, height } = drawing
  // An empty font keeps out Helvetica, which is not embedded and which journals' checks refuse.
  const pdf = new PDFDocument({
    size: [width, height],
    margin: 0,
    font: '',
    pdfVersion: '1.4',
    info: { Title: title, Creator: 'Fitwright' }
  })
  const faces = facesIn(drawing)
  // PDFKit takes an opened font, though its types do not say so.
  for (const face of faces) pdf.registerFont(face, openFont(fontBytes(face)) as unknown as Buffer)
  const fontCallback = (family: string, isBold: boolean, isItalic: boolean): string =>
    faces.find(
      (face) =>
        family.includes(FACES[face].family) &&
        isBold === (FACES[face].weight === 'bold') &&
        isItalic === (FACES[face].style === 'italic')
    ) ?? faces[0]
  const svg = svgOf(drawing).replace(/width="[^"]*" height="[^"]*"/, `width="${width}" height="${height}"`)
  svgToPdf(pdf, svg, 0, 0, { width, height, assumePt: true, precision: 3, fontCallback })
  pdf.end()
  return buffer(pdf)
}
