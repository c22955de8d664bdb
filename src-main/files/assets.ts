import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { type FaceName, FACES } from '@shared/figure/text/faces'

/** Fonts, examples and the manual stand in out/assets, beside the folder of each bundle. */
export function assetPath(...parts: string[]): string {
  return join(process.env.FITWRIGHT_ASSETS ?? join(__dirname, '..', 'assets'), ...parts)
}

const fonts = new Map<FaceName, Buffer>()

export function fontBytes(face: FaceName): Buffer {
  const bytes = fonts.get(face) ?? readFileSync(assetPath('fonts', FACES[face].file))
  fonts.set(face, bytes)
  return bytes
}
