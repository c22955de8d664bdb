import { create, type Font, type GlyphRun } from 'fontkit'
import type { FaceName } from './faces'

export interface GlyphSize {
  advance: number
  height: number
  depth: number
  /** How far the ink reaches beyond the advance, as in an italic f. */
  overhang: number
  /** How far it reaches back before its origin. */
  lead: number
}

/** Reading a font's table of accent positions takes 50 ms, so only text that has an accent asks for it. */
export function openFont(bytes: Uint8Array): Font {
  const font = create(bytes as Parameters<typeof create>[0]) as Font
  const layout = font.layout.bind(font)
  font.layout = (text: string): GlyphRun =>
    layout(text, /\p{M}/u.test(text.normalize('NFD')) ? undefined : { mark: false, mkmk: false })
  return font
}

/** The bundled fonts' own measurements, in units of the font size. The screen and the exports share them. */
export class FontBook {
  private readonly fonts = new Map<FaceName, Font>()
  private readonly widths = new Map<string, number>()

  constructor(private readonly bytesOf: (face: FaceName) => Uint8Array) {}

  private font(face: FaceName): Font {
    let font = this.fonts.get(face)
    if (!font) this.fonts.set(face, (font = openFont(this.bytesOf(face))))
    return font
  }

  /** The face itself if it has the character, else the nearest that does. */
  faceFor(character: string, wanted: FaceName): FaceName | undefined {
    const other = wanted.replace(/^\w+/, (family) => (family === 'serif' ? 'sans' : 'serif')) as FaceName
    const code = character.codePointAt(0) ?? 0
    const order: FaceName[] = /\p{L}/u.test(character) ? [wanted, other, 'math'] : [wanted, 'math', other]
    return order.find((face) => this.font(face).hasGlyphForCodePoint(code))
  }

  /** With kerning and ligatures, as the browser and the PDF writer set it. */
  width(text: string, face: FaceName): number {
    const key = `${face} ${text}`
    let width = this.widths.get(key)
    if (width === undefined) {
      const font = this.font(face)
      if (this.widths.size > 20_000) this.widths.clear()
      this.widths.set(key, (width = font.layout(text).advanceWidth / font.unitsPerEm))
    }
    return width
  }

  glyph(character: string, face: FaceName): GlyphSize {
    const font = this.font(face)
    const { advanceWidth, bbox } = font.glyphForCodePoint(character.codePointAt(0) ?? 0)
    const ems = (units: number): number => (Number.isFinite(units) && character.trim() ? units / font.unitsPerEm : 0)
    return {
      advance: advanceWidth / font.unitsPerEm,
      height: ems(bbox.maxY),
      depth: ems(-bbox.minY),
      lead: Math.max(0, ems(-bbox.minX)),
      overhang: Math.max(0, ems(bbox.maxX - advanceWidth))
    }
  }
}
