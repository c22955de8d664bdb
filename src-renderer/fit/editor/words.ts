/** What a formula can name, and a line on each. */
import { CONSTANT_NAMES, type ConstantName, CONSTANTS } from '@shared/formula/constants'
import { BY_MODULE, FOREIGN, type Foreign, MODULES } from '@shared/formula/foreign'
import { type Form, FORM_NAMES, FORMS } from '@shared/formula/forms'
import { DESCRIPTORS, FUNCTION_NAMES, type FunctionName, FUNCTIONS } from '@shared/formula/functions/table'
import type { Scope } from '@shared/formula/parse'
import { spelled } from '@shared/formula/spelling'
import { ordersIn } from '@shared/formula/system/outline'
import { brief } from '@shared/words'
import { definedIn } from './lexemes'

export interface Word {
  name: string
  /** Only what is called has these. */
  args?: readonly string[]
  help?: string
  /** What a constant is, for the list of completions. */
  title?: string
}

/** What stands around the text of an editor. */
export interface Surroundings {
  scope: Scope
  /** The variables and parameters, as a formula spells them. */
  names: readonly string[]
}

function functionWord(name: FunctionName): Word {
  const { args, folds, help } = DESCRIPTORS[name]
  return { name, args: folds ? [...args, '…'] : args, help }
}

function formWord(name: Form): Word {
  const { signature, help } = FORMS[name]
  return { name, args: signature.slice(name.length + 1, -1).split(', '), help }
}

function constantWord(name: ConstantName): Word {
  const { value, unit, help } = CONSTANTS[name]
  return { name: `const.${name}`, title: help, help: `${help}: ${`${brief(value, 10)} ${unit}`.trim()}.` }
}

function foreignWord(name: string, [signature, formula]: Foreign): Word {
  return { name, args: signature.split(', '), help: `Read as ${formula}.` }
}

const IMAGINARY_HELP = 'The imaginary unit.'

export const CALLED_WORDS: Word[] = [
  ...FUNCTION_NAMES.map(functionWord),
  ...(Object.keys(FORMS) as Form[]).map(formWord)
].sort((a, b) => (a.name < b.name ? -1 : 1))
export const CONSTANT_WORDS: Word[] = [
  ...(Object.keys(CONSTANTS) as ConstantName[]).map(constantWord),
  { name: 'const.j', title: 'The imaginary unit', help: IMAGINARY_HELP }
]

function stateWords(text: string, definitions: string): Word[] {
  return [...ordersIn(definitions, text).keys()].map(spelled).map((name) => ({
    name,
    help: `A state of the system. ${name}(0) = … gives its initial value, and ${name}' is its derivative.`
  }))
}

/** The user's definitions that end before the caret, the latest first, and then the states and the curves. */
export function ownWords(text: string, caret: number, { definitions = '', curves = [], isComplex }: Scope): Word[] {
  const states = stateWords(text, definitions)
  const defined = [...definedIn(definitions), ...definedIn(text).filter(({ to }) => to < caret)]
    .filter(({ name }) => !states.some((state) => state.name === name))
    .reverse()
  return [
    ...defined.map(({ name, args, body }) => ({ name, args, help: `= ${body}` })),
    ...states,
    ...curves.map((name) => ({
      name: spelled(name),
      args: ['x'],
      help: 'A measured curve: straight lines between its points, and 0 outside.'
    })),
    ...(isComplex ? [{ name: 'j', help: IMAGINARY_HELP }] : [])
  ]
}

export function constantSpelled(spelling: string): Word | undefined {
  const [module, last] = spelling.split('.').slice(-2)
  const name = module === 'const' || module === 'constants' ? CONSTANT_NAMES.get(last) : undefined
  return name && constantWord(name)
}

/** The function that the parser takes a spelling for, so that np.sinc and LOG get their own meaning. */
export function functionSpelled(spelling: string): Word | undefined {
  const path = spelling.split(/\.|::/)
  const special = BY_MODULE.get(path.slice(-2).join('.'))
  if (special) return foreignWord(spelling, special)
  const own = path.slice(path.findIndex((part) => !MODULES.has(part))).join('.')
  const small = spelling === 'LOG' ? 'log10' : own.toLowerCase()
  const form = FORM_NAMES.get(small)
  if (form) return { ...formWord(form), name: spelling }
  const name = FUNCTIONS.get(own) ?? FUNCTIONS.get(small)
  if (name) return { ...functionWord(name), name: spelling }
  const foreign = /^[A-Z]\d$/.test(spelling) ? undefined : FOREIGN.get(small)
  return foreign && foreignWord(spelling, foreign)
}
