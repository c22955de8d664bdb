import { basename, extname } from 'node:path'
import type { Drawing } from '@shared/figure/drawing'
import { InputError } from '@shared/input-error'
import { writeAtomically } from '../disk'

const PREVIEW_DPI = 150

export function figureFormatOf(path: string): 'pdf' | 'svg' | 'png' {
  const format = extname(path).slice(1).toLowerCase()
  if (format === 'pdf' || format === 'svg' || format === 'png') return format
  throw new InputError(`A figure cannot be written as ${basename(path)}. End the name in .pdf, .svg or .png.`)
}

/** The extension chooses the format. Each writer is loaded only when it is needed. */
export async function writeFigure(path: string, drawing: Drawing, { dpi = 300, preview = false } = {}): Promise<void> {
  const format = figureFormatOf(path)
  const stem = path.slice(0, -extname(path).length)
  if (format === 'pdf') await writeAtomically(path, await (await import('./pdf')).pdfOf(drawing, basename(stem)))
  if (format === 'svg') await writeAtomically(path, (await import('./svg')).svgOf(drawing, { withFonts: true }))
  if (format === 'png') await writeAtomically(path, await (await import('./png')).pngOf(drawing, dpi))
  if (format === 'pdf' && preview) await writeFigure(`${stem}.png`, drawing, { dpi: PREVIEW_DPI })
}

export async function writePages(path: string, pages: Drawing[]): Promise<void> {
  if (pages.length === 1) return writeFigure(path, pages[0])
  if (figureFormatOf(path) !== 'pdf')
    throw new InputError(
      `A report of ${pages.length} pages cannot be written as ${basename(path)}. End the name in .pdf.`
    )
  await writeAtomically(path, await (await import('./pdf')).pdfOf(pages, basename(path, extname(path))))
}
