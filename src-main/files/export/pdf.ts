import { buffer } from 'node:stream/consumers'
import PDFDocument from 'pdfkit'
import svgToPdf from 'svg-to-pdfkit'
import type { Drawing } from '@shared/figure/drawing'
import { FACES } from '@shared/figure/text/faces'
import { openFont } from '@shared/figure/text/font-book'
import { fontBytes } from '../assets'
import { facesIn, svgOf } from './svg'

/** A vector PDF with a page of exactly each drawing's size, and subsets of their fonts embedded. */
export async function pdfOf(drawings: Drawing | Drawing[], title: string): Promise<Buffer> {
  const pages = [drawings].flat()
  // An empty font keeps out Helvetica, which is not embedded and which journals' checks refuse.
  const pdf = new PDFDocument({
    autoFirstPage: false,
    font: '',
    pdfVersion: '1.4',
    info: { Title: title, Creator: 'Fitwright' }
  })
  const faces = [...new Set(pages.flatMap(facesIn))]
  // PDFKit takes an opened font, though its types do not say so.
  for (const face of faces) pdf.registerFont(face, openFont(fontBytes(face)) as unknown as Buffer)
  const fontCallback = (family: string, isBold: boolean, isItalic: boolean): string =>
    faces.find(
      (face) =>
        family.includes(FACES[face].family) &&
        isBold === (FACES[face].weight === 'bold') &&
        isItalic === (FACES[face].style === 'italic')
    ) ?? faces[0]
  for (const page of pages) {
    const { width, height } = page
    const svg = svgOf(page).replace(/width="[^"]*" height="[^"]*"/, `width="${width}" height="${height}"`)
    pdf.addPage({ size: [width, height], margin: 0 })
    svgToPdf(pdf, svg, 0, 0, { width, height, assumePt: true, precision: 3, fontCallback })
  }
  pdf.end()
  return buffer(pdf)
}
