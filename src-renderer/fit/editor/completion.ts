/** What the word at the caret could become. */
import { lexemeAt, lexemesOf, type Span } from './lexemes'
import { CALLED_WORDS, CONSTANT_WORDS, ownWords, type Surroundings, type Word } from './words'

export interface Offer extends Word {
  /** What replaces the word. */
  insert: string
}

/** Most parameters have one letter, and a list after each of them would be a nuisance. */
const LEAST_LETTERS = 2
const CONSTANT_PREFIX = 'const.'
const FIXED_WORDS: Word[] = [{ name: 'pi' }, { name: CONSTANT_PREFIX, help: 'The physical constants, in SI units.' }]

/** A constant is also found by what it is, as in const.boltz. */
function constantsFor(typed: string): Word[] {
  const small = typed.toLowerCase()
  const sought = small.slice(CONSTANT_PREFIX.length)
  const isDescribed = ({ title = '' }: Word): boolean =>
    sought.length > LEAST_LETTERS && title.toLowerCase().includes(sought)
  return [
    ...CONSTANT_WORDS.filter(({ name }) => name.toLowerCase().startsWith(small)),
    ...CONSTANT_WORDS.filter(isDescribed)
  ]
}

/** The user's own names come first. Unless the user `asks`, a list needs two letters. */
export function completionsAt(
  text: string,
  caret: number,
  { scope, names }: Surroundings,
  asks = false
): (Span & { offers: Offer[] }) | undefined {
  const lexemes = lexemesOf(text)
  const here = lexemeAt(lexemes, caret)
  if (here?.kind === 'comment' || here?.kind === 'quoted') return undefined
  const { from, to } = here?.kind === 'name' ? here : { from: caret, to: caret }
  const typed = text.slice(from, caret)
  if (!asks && (typed.length < LEAST_LETTERS || caret < to)) return undefined
  // A draft that cannot be read yet has names that the fit does not know.
  const written = lexemes.filter(
    (lexeme, n) =>
      lexeme !== here && lexeme.kind === 'name' && !/[.:]/.test(lexeme.text) && lexemes[n + 1]?.text !== '('
  )
  const plain = [...names, ...written.map((lexeme) => lexeme.text)].map((name): Word => ({ name }))
  const words = typed.startsWith(CONSTANT_PREFIX)
    ? constantsFor(typed)
    : [...ownWords(text, from, scope), ...plain, ...FIXED_WORDS, ...CALLED_WORDS].filter(({ name }) =>
        name.startsWith(typed)
      )
  const hasBracket = text[to] === '('
  const offers = words
    .map((word) => ({ ...word, insert: word.args && !hasBracket ? `${word.name}(` : word.name }))
    .filter(({ insert }, n, all) => insert !== typed && all.findIndex((other) => other.insert === insert) === n)
  return offers.length > 0 ? { from, to, offers } : undefined
}
