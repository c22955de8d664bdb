import type { LiteElement } from '@mathjax/src/mjs/adaptors/lite/Element.js'
import { liteAdaptor } from '@mathjax/src/mjs/adaptors/liteAdaptor.js'
import { HTMLHandler } from '@mathjax/src/mjs/handlers/html/HTMLHandler.js'
import { TeX } from '@mathjax/src/mjs/input/tex.js'
import '@mathjax/src/mjs/input/tex/ams/AmsConfiguration.js'
import '@mathjax/src/mjs/input/tex/configmacros/ConfigMacrosConfiguration.js'
import '@mathjax/src/mjs/input/tex/textmacros/TextMacrosConfiguration.js'
import { SVG } from '@mathjax/src/mjs/output/svg.js'
import { mapPath, type Mark, Path, type TextMark } from '../drawing'
import type { Family } from './faces'
import type { FontBook } from './font-book'
import { FigureMathFont, readTextGlyph } from './math-font'
import { parseOutline } from './outline'

/** Set text, with its origin on the left end of the first baseline. */
export interface TextBlock {
  width: number
  ascent: number
  descent: number
  marks: Mark[]
}

/** x → sx·x + dx, and likewise y. */
interface Frame {
  sx: number
  sy: number
  dx: number
  dy: number
}

const INK = '#000000'
const UNITS_PER_EM = 1000
const MACROS = {
  degree: '\\text{°}',
  celsius: '\\text{°C}',
  micro: '\\text{µ}',
  upmu: '\\text{µ}',
  ohm: '\\text{Ω}',
  AA: '\\text{Å}',
  permil: '\\text{‰}',
  bm: ['\\mathbf{#1}', 1],
  boldsymbol: ['\\mathbf{#1}', 1]
}
const TEXT_SYMBOLS: Record<string, string> = {
  textasciitilde: '∼',
  textasciicircum: 'ˆ',
  textless: '<',
  textgreater: '>',
  textbar: '|',
  textbackslash: '∖'
}

const adaptor = liteAdaptor()

function within(frame: Frame, element: LiteElement): Frame {
  let { sx, sy, dx, dy } = frame
  const number = (name: string): number => Number(adaptor.getAttribute(element, name) ?? 0)
  if (element.kind === 'svg') {
    // The pieces of a stretched bracket each stand in a viewport of their own.
    const [left, top] = String(adaptor.getAttribute(element, 'viewBox')).split(' ').map(Number)
    return { sx, sy, dx: dx + sx * (number('x') - left), dy: dy + sy * (number('y') - top) }
  }
  for (const [, kind, list] of String(adaptor.getAttribute(element, 'transform') ?? '').matchAll(/(\w+)\(([^)]*)\)/g)) {
    const [a, b] = list.split(/[\s,]+/).map(Number)
    if (kind === 'translate') [dx, dy] = [dx + sx * a, dy + sy * (b ?? 0)]
    if (kind === 'scale') [sx, sy] = [sx * a, sy * (b ?? a)]
  }
  return { sx, sy, dx, dy }
}

/** Typesets LaTeX at a font size of 1. */
export class MathSetter {
  private readonly document

  constructor(
    private readonly book: FontBook,
    family: Family
  ) {
    const InputJax = new TeX({
      packages: ['base', 'ams', 'configmacros', 'textmacros'],
      macros: MACROS,
      formatError: (_: unknown, error: { message: string }) => {
        throw new Error(error.message)
      }
    })
    const fontData = new FigureMathFont(book, family)
    const OutputJax = new SVG({ fontData, fontCache: 'none', linebreaks: { inline: false } })
    this.document = new HTMLHandler(adaptor).create('', { InputJax, OutputJax })
  }

  /** Throws where the LaTeX is broken. Characters that no font has are added to `missing`. */
  set(latex: string, missing: Set<string>): TextBlock {
    const source = latex.replace(/\\(text[a-z]+)\{\}/g, (whole, name: string) => TEXT_SYMBOLS[name] ?? whole)
    const container = this.document.convert(source, { display: false }) as LiteElement
    const svg = adaptor.firstChild(container) as LiteElement
    const [, top, width, height] = String(adaptor.getAttribute(svg, 'viewBox'))
      .split(' ')
      .map((units) => Number(units) / UNITS_PER_EM)
    if (!(width >= 0 && width < 500 && height < 100)) throw new Error('it does not fit on a line')
    const marks: Mark[] = []
    const root = { sx: 1 / UNITS_PER_EM, sy: 1 / UNITS_PER_EM, dx: 0, dy: 0 }
    this.collect(svg, root, marks, missing)
    return { width, ascent: -top, descent: height + top, marks }
  }

  private collect(parent: LiteElement, outer: Frame, marks: Mark[], missing: Set<string>, viewport?: number[]): void {
    for (const child of parent.children) {
      if (!('children' in child)) continue
      const frame = within(outer, child)
      const { sx, sy, dx, dy } = frame
      const number = (name: string): number => Number(adaptor.getAttribute(child, name) ?? 0)
      const outline = (commands: number[]): void => {
        const [left, top, right, bottom] = viewport ?? [-Infinity, -Infinity, Infinity, Infinity]
        const path = mapPath(commands, (x, y) => [
          Math.min(right, Math.max(left, sx * x + dx)),
          Math.min(bottom, Math.max(top, sy * y + dy))
        ])
        if (path.length > 0 && path.every(Number.isFinite)) marks.push({ kind: 'path', path, fill: INK })
      }
      const [left, top, width, height] = ['x', 'y', 'width', 'height'].map(number)
      if (child.kind === 'path') {
        const data = String(adaptor.getAttribute(child, 'd') ?? '')
        const glyph = readTextGlyph(data)
        if (!glyph) outline(parseOutline(data))
        else {
          const size = Math.abs(sy) * UNITS_PER_EM
          const x = dx + size * this.book.glyph(glyph.character, glyph.face).lead
          this.addText(marks, { kind: 'text', text: glyph.character, face: glyph.face, size, x, y: dy, color: INK })
        }
      } else if (child.kind === 'rect') outline(new Path().rectangle({ left, top, width, height }).commands)
      else if (child.kind === 'text') for (const character of adaptor.textContent(child)) missing.add(character)
      else if (child.kind === 'svg') {
        const xs = [left, left + width].map((x) => outer.sx * x + outer.dx).sort((a, b) => a - b)
        const ys = [top, top + height].map((y) => outer.sy * y + outer.dy).sort((a, b) => a - b)
        this.collect(child, frame, marks, missing, [xs[0], ys[0], xs[1], ys[1]])
      } else this.collect(child, frame, marks, missing, viewport)
    }
  }

  /** Letters that follow each other closely become one word, so that a search in the PDF finds it. */
  private addText(marks: Mark[], next: TextMark): void {
    const last = marks.at(-1)
    const continues =
      last?.kind === 'text' &&
      last.face === next.face &&
      last.size === next.size &&
      Math.abs(last.y - next.y) < 1e-4 &&
      Math.abs(last.x + last.size * this.book.width(last.text + next.text, last.face) - this.endOf(next)) < 0.02
    if (continues) last.text += next.text
    else marks.push(next)
  }

  private endOf({ x, size, text, face }: TextMark): number {
    return x + size * this.book.width(text, face)
  }
}
