import { execFileSync, spawnSync } from 'node:child_process'

export const HAS_POPPLER = ['pdfinfo', 'pdffonts', 'pdfimages', 'pdftotext'].every(
  (tool) => !spawnSync(tool, ['-v']).error
)
export const NO_POPPLER = 'The tools of poppler-utils are not installed.'

export function poppler(tool: string, pdf: Buffer, ...options: string[]): string {
  return execFileSync(tool, [...options, '-', ...(tool === 'pdftotext' ? ['-'] : [])], { input: pdf, encoding: 'utf8' })
}

/** In millimetres. */
export function pageSizeOf(pdf: Buffer): number[] {
  return /Page size: +([\d.]+) x ([\d.]+)/
    .exec(poppler('pdfinfo', pdf))!
    .slice(1)
    .map((points) => (Number(points) * 25.4) / 72)
}
