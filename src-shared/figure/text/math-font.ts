import { MathJaxTexFont } from '@mathjax/mathjax-tex-font/mjs/svg.js'
import type { SvgCharData } from '@mathjax/src/mjs/output/svg/FontData.js'
import type { FaceName, Family } from './faces'
import type { FontBook } from './font-book'

/** Unicode's mathematical alphabets whose letters our faces can set, as [first, last, style]. */
const ALPHABETS: [number, number, string][] = [
  [0x1d400, 0x1d433, '-bold'],
  [0x1d434, 0x1d467, '-italic'],
  [0x210e, 0x210e, '-italic'],
  [0x1d6a8, 0x1d6e1, '-bold'],
  [0x1d6e2, 0x1d714, '-italic'],
  [0x1d7ce, 0x1d7d7, '-bold']
]
/** Normalising would merge these with ε, θ, φ and the like. */
const ITALIC_VARIANTS = '∂ϵϑϰϕϱϖ'
const STYLES: Record<string, string> = { normal: '', italic: '-italic', '-tex-mathit': '-italic', bold: '-bold' }
const SET_AS_TEXT = /[\p{L}\p{N}\s=+−±×·/,.:;!?()[\]%°<>'&#$_"@-]/u

function letterOf(code: number, variant: string): [character: string, style: string | undefined] {
  const character = String.fromCodePoint(code)
  if (code >= 0x1d715 && code <= 0x1d71b) return [ITALIC_VARIANTS[code - 0x1d715], '-italic']
  const alphabet = ALPHABETS.find(([first, last]) => code >= first && code <= last)
  if (alphabet) return [character.normalize('NFKC'), alphabet[2]]
  return [character, code < 0x1d400 ? STYLES[variant] : undefined]
}

/** What stands in a glyph's path data where the glyph is to be set as text. */
export function readTextGlyph(data: string): { character: string; face: FaceName } | undefined {
  const [, face, code] = /^M#([a-z-]+):(\d+)Z$/.exec(data) ?? []
  return face ? { face: face as FaceName, character: String.fromCodePoint(Number(code)) } : undefined
}

/**
 * MathJax lays out formulas with the measurements of the figure's own faces, so that a symbol matches the words
 * beside it and stays selectable. Large brackets, radicals and rare symbols keep TeX's outlines.
 */
export class FigureMathFont extends MathJaxTexFont {
  constructor(
    private readonly book: FontBook,
    private readonly family: Family
  ) {
    super()
  }

  override getChar(variant: string, code: number): SvgCharData {
    const original = super.getChar(variant, code) as SvgCharData | undefined
    const [character, style] = letterOf(code, variant)
    const wanted = `${this.family}${style ?? ''}` as FaceName
    const face = this.book.faceFor(character, wanted)
    const isOurs = style !== undefined && face === wanted && SET_AS_TEXT.test(character)
    if (!face || (original && !isOurs)) return original as SvgCharData
    const { advance, height, depth, overhang, lead } = this.book.glyph(character, face)
    const slant = style === '-italic' ? { ic: overhang, sk: 0.06 * height } : {}
    return [height, depth, lead + advance, { ...slant, p: `#${face}:${character.codePointAt(0)}` }]
  }
}
