/** Users' text and typeset names as pdfLaTeX can read them. */
import { escapeLatex, nameLatex } from '../formula/latex'

/** What pdfLaTeX cannot set from UTF-8 text. */
const SYMBOLS: Record<string, string> = {
  '−': '-',
  '≤': '\\le',
  '≥': '\\ge',
  '≈': '\\approx',
  '√': '\\surd',
  '∞': '\\infty'
}

export function withSymbols(latex: string): string {
  return latex.replace(/\p{Cc}/gu, ' ').replace(/\P{ASCII}/gu, (typed) => {
    const character = typed.normalize('NFKC')
    if (character === 'μ' || character === 'Ω') return character === 'μ' ? '\\textmu{}' : '\\textohm{}'
    const command = SYMBOLS[character] ?? (/^\p{Script=Greek}$/u.test(character) ? nameLatex(character) : character)
    return command === character ? typed : `\\ensuremath{${command}}`
  })
}

export function textLatex(text: string): string {
  return withSymbols(
    escapeLatex(text)
      .replace(/\\textasciicircum\{\}(-?\d+)/g, '\\textsuperscript{$1}')
      .replace(/[⁻⁰¹²³⁴-⁹]+/g, (digits) => `\\textsuperscript{${digits.normalize('NFKC')}}`)
      .replace(/[₀-₉]+/g, (digits) => `\\textsubscript{${digits.normalize('NFKC')}}`)
  )
}
