/** The line of help for what stands at the caret. */
import type { Scope } from '@shared/formula/parse'
import { type Lexeme, lexemeAt, lexemesOf } from './lexemes'
import { constantSpelled, functionSpelled, ownWords, type Word } from './words'

export interface Help extends Word {
  /** The index of the argument that the caret is in. */
  active?: number
}

interface Bracket {
  /** What stands before it. */
  name: string
  commas: number
}

/** The innermost first. */
function openBrackets(lexemes: readonly Lexeme[], caret: number): Bracket[] {
  const open: Bracket[] = []
  for (const [n, { text, from }] of lexemes.entries()) {
    if (from >= caret) break
    if (text === '(' || text === '[') open.unshift({ name: lexemes[n - 1]?.text ?? '', commas: 0 })
    else if (text === ')' || text === ']') open.shift()
    else if (text === ',' && open.length > 0) open[0].commas++
  }
  return open
}

const ONE_WAY: Help = {
  name: 'A + B -> C : k',
  help: 'Mass action, at the rate k·A·B. Species start at 0 unless given.'
}
const BOTH_WAYS: Help = { name: 'A <-> B : k1, k2', help: 'Mass action, forwards with k1 and backwards with k2.' }

/** For the last arrow of the statement before the caret. */
function reactionAt(text: string, caret: number, lexemes: readonly Lexeme[]): Help | undefined {
  const arrow = lexemes.filter(({ kind, to }) => kind === 'arrow' && to <= caret).at(-1)
  if (!arrow || /[\n;]/.test(text.slice(arrow.to, caret))) return undefined
  return /^[-→⟶]/.test(arrow.text) ? ONE_WAY : BOTH_WAYS
}

export function helpAt(text: string, caret: number, scope: Scope): Help | undefined {
  const lexemes = lexemesOf(text)
  const own = ownWords(text, caret, scope)
  const called = (name: string): Word | undefined =>
    own.find((word) => word.args && word.name === name) ?? functionSpelled(name)
  const here = lexemeAt(lexemes, caret)
  if (here?.kind === 'comment') return undefined
  const isCalled = here && lexemes[lexemes.indexOf(here) + 1]?.text === '('
  const named = here && (constantSpelled(here.text) ?? (isCalled ? called(here.text) : undefined))
  if (named) return named
  for (const { name, commas } of openBrackets(lexemes, caret)) {
    const word = called(name)
    if (!word?.args) continue
    return { ...word, active: word.args.at(-1) === '…' ? Math.min(commas, word.args.length - 1) : commas }
  }
  return reactionAt(text, caret, lexemes)
}
