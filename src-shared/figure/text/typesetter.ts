import { messageOf } from '../../input-error'
import { listWords } from '../../words'
import { type Box, type Mark, placeMarks, type TextMark } from '../drawing'
import type { FaceName, Family } from './faces'
import type { FontBook } from './font-book'
import { MathSetter, type TextBlock } from './math'

export type { TextBlock }

export interface TextOptions {
  size: number
  color?: string
  bold?: boolean
  /** Longer text is broken between words. */
  maxWidth?: number
  /** A word wider than `maxWidth` stays whole, and makes the block wider. */
  keepsWords?: boolean
  /** 0 sets lines flush left, 0.5 centres them. */
  align?: number
}

/** Every line is at least this tall, so that labels with and without descenders line up. */
const ASCENT = 0.76
const DESCENT = 0.24
const LEADING = 0.2
const MISSING_GLYPH = '□'
const MOST_CHARACTERS = 4000
/** LaTeX between dollar signs, an escaped dollar, a line break, spaces, or a stretch of anything else. */
const PIECES = /\$((?:[^$\\]|\\.)+)\$|\\\$|\n|[^\S\n]+|(?:[^\s$\\]|\\(?!\$))+|\$/g

export const heightOf = (block: TextBlock): number => block.ascent + block.descent

/** The box of a block whose point (ax, ay), in shares of its width and height, lies at (x, y). */
export function boxOf(block: TextBlock, x: number, y: number, ax: number, ay: number): Box {
  return { left: x - ax * block.width, top: y - ay * heightOf(block), width: block.width, height: heightOf(block) }
}

/** Puts that point of the block at (x, y), and turns the block about it. */
export function placeBlock(block: TextBlock, x: number, y: number, ax: number, ay: number, angle = 0): Mark[] {
  const anchored = placeMarks(block.marks, -ax * block.width, block.ascent - ay * heightOf(block))
  return placeMarks(anchored, x, y, { angle })
}

interface SetMath {
  block?: TextBlock
  missing: Set<string>
  fault?: string
}

/** Holds the fonts and the formulas set so far, which all figures share. */
export class TypeCase {
  private readonly setters = new Map<Family, MathSetter>()
  private readonly formulas = new Map<string, SetMath>()

  constructor(readonly book: FontBook) {}

  math(latex: string, family: Family): SetMath {
    const key = `${family} ${latex}`
    let known = this.formulas.get(key)
    if (known) return known
    const setter = this.setters.get(family) ?? new MathSetter(this.book, family)
    this.setters.set(family, setter)
    known = { missing: new Set() }
    try {
      const { missing } = known
      known.block = setter.set(latex, missing)
      // MathJax leaves a gap for such a character, which would go unseen.
      if (missing.size > 0)
        known.block = setter.set(
          [...latex].map((typed) => (missing.has(typed) ? MISSING_GLYPH : typed)).join(''),
          new Set()
        )
    } catch (error) {
      known.fault = messageOf(error)
    }
    if (this.formulas.size > 5000) this.formulas.clear()
    this.formulas.set(key, known)
    return known
  }
}

/** Sets the text of one figure, and keeps note of what it could not set as asked. */
export class Typesetter {
  private readonly missing = new Set<string>()
  private readonly faults = new Set<string>()

  constructor(
    private readonly typeCase: TypeCase,
    private readonly family: Family
  ) {}

  get hints(): string[] {
    const characters = [...this.missing].map((character) => `"${character}"`)
    return [
      ...this.faults,
      ...(characters.length ? [`The figure's fonts lack ${listWords(characters)}. Reword the label.`] : [])
    ]
  }

  set(
    text: string,
    { size: wanted, color = '#000000', bold = false, maxWidth = Infinity, keepsWords = false, align = 0 }: TextOptions
  ): TextBlock {
    const face: FaceName = bold ? `${this.family}-bold` : this.family
    const lines = this.breakLines(text.slice(0, MOST_CHARACTERS), face, maxWidth / wanted, keepsWords)
    const width = Math.max(...lines.map((line) => line.width))
    // A formula cannot be broken, so one that is too wide is set smaller.
    const size = keepsWords || !(maxWidth > 0) ? wanted : Math.min(wanted, maxWidth / width)
    let baseline = 0
    const marks = lines.flatMap((line, n) => {
      if (n > 0) baseline += lines[n - 1].descent + LEADING + line.ascent
      return placeMarks(line.marks, size * align * (width - line.width), size * baseline, { scale: size })
    })
    return {
      width: size * width,
      ascent: size * lines[0].ascent,
      descent: size * (baseline + lines[lines.length - 1].descent),
      marks: marks.map((mark) => (mark.kind === 'text' ? { ...mark, color } : { ...mark, fill: color }))
    }
  }

  private breakLines(text: string, face: FaceName, maxWidth: number, keepsWords: boolean): TextBlock[] {
    const lines: TextBlock[] = []
    let line: string[] = []
    let word: string[] = []
    const endLine = (): void => {
      lines.push(this.setLine(line, face))
      line = []
    }
    const fits = (pieces: string[]): boolean => maxWidth === Infinity || this.setLine(pieces, face).width <= maxWidth
    const endWord = (): void => {
      if (word.length === 0) return
      if (line.length > 0 && !fits([...line, ' ', ...word])) endLine()
      if (line.length > 0) line.push(' ', ...word)
      else if (keepsWords || fits(word)) line = word
      else {
        // A word wider than the line is broken between its letters; a formula never is.
        for (const part of word.flatMap((piece) => (piece.includes('$') ? [piece] : [...piece]))) {
          if (line.length > 0 && !fits([...line, part])) endLine()
          line.push(part)
        }
      }
      word = []
    }
    for (const [piece] of text.matchAll(PIECES)) {
      if (piece.trim()) word.push(piece)
      else endWord()
      if (piece === '\n') endLine()
    }
    endWord()
    endLine()
    return lines
  }

  private setLine(pieces: readonly string[], face: FaceName): TextBlock {
    const line: TextBlock = { width: 0, ascent: ASCENT, descent: DESCENT, marks: [] }
    let plain = ''
    for (const piece of pieces) {
      const block = piece.length > 2 && piece[0] === '$' ? this.setMath(piece) : undefined
      if (!block) {
        plain += piece === '\\$' ? '$' : piece
        continue
      }
      this.addPlain(line, plain, face)
      plain = ''
      line.marks.push(...placeMarks(block.marks, line.width, 0))
      line.width += block.width
      line.ascent = Math.max(line.ascent, block.ascent)
      line.descent = Math.max(line.descent, block.descent)
    }
    this.addPlain(line, plain, face)
    return line
  }

  private setMath(piece: string): TextBlock | undefined {
    const { block, missing, fault } = this.typeCase.math(piece.slice(1, -1), this.family)
    missing.forEach((character) => this.missing.add(character))
    if (fault) this.faults.add(`The LaTeX ${piece} is shown as plain text: ${fault}. Write \\$ for a dollar sign.`)
    return block
  }

  private addPlain(line: TextBlock, text: string, wanted: FaceName): void {
    const { book } = this.typeCase
    const runs: Pick<TextMark, 'text' | 'face'>[] = []
    for (const typed of text.normalize('NFC').replace(/[\p{Cc}\p{Cf}]/gu, '')) {
      const found = book.faceFor(typed, wanted)
      if (!found) this.missing.add(typed)
      const [character, face] = found ? [typed, found] : [MISSING_GLYPH, book.faceFor(MISSING_GLYPH, wanted) ?? wanted]
      const last = runs.at(-1)
      if (last?.face === face) last.text += character
      else runs.push({ text: character, face })
    }
    for (const { text: run, face } of runs) {
      const x = line.width + (run.startsWith(' ') ? book.width(' ', face) : 0)
      if (run.trim()) line.marks.push({ kind: 'text', text: run.trim(), face, size: 1, x, y: 0, color: '#000000' })
      line.width += book.width(run, face)
    }
  }
}
