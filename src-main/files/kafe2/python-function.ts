/** The parts of a model as kafe2 takes it: a Python function, or `x a b -> a*x + b` for SymPy. */
import { InputError } from '@shared/input-error'
import { argumentsAt, NAME, splitOutsideBrackets } from './python-text'

export interface Assignment {
  target: string
  /** The + of +=, or nothing. */
  operator: string
  value: string
}

export interface ModelFunction {
  language: 'python' | 'sympy'
  /** In their order, with their defaults. */
  args: Map<string, number | undefined>
  /** What each imported name stands for, as in N for scipy.stats.norm. */
  imports: Map<string, string>
  assignments: Assignment[]
  result: string
}

const HEAD = new RegExp(String.raw`^def ${NAME} ?\(`, 'u')
const ASSIGNMENT = new RegExp(String.raw`^(${NAME}) ?(?:: ?[\w.]+ ?)?(\*\*|[-+*/])?=(?!=) ?(.+)$`, 'u')
const MASKED = new RegExp(String.raw`^(${NAME})\[([^[\]]+)\] ?([-+*/])?=(?!=) ?(.+)$`, 'u')
const COMPARISON = /[<>]|[=!]=/
const IMPORT = /^(?:from ([\w.]+) )?import\b(.+)$/
const STRING = /^(?:"[^"]*"|'[^']*')$/

function argumentsOf(declarations: readonly string[]): ModelFunction['args'] {
  return new Map(
    declarations.map((declaration) => {
      const [name, usual] = declaration.replace(/:[^=]*/, '').split('=')
      const value = Number(usual?.replace(/(?<=\d)_/g, ''))
      return [name.trim(), Number.isFinite(value) ? value : undefined]
    })
  )
}

function importsOf(lines: readonly string[]): ModelFunction['imports'] {
  const imports = new Map<string, string>()
  for (const line of lines) {
    const [, module, list = ''] = IMPORT.exec(line) ?? []
    for (const item of splitOutsideBrackets(list.replace(/[()]/g, ''), /,/)) {
      const [name, alias = name] = item.split(' as ')
      imports.set(alias, module ? `${module}.${name}` : name)
    }
  }
  return imports
}

/** `y[x > 0] = a*x[x > 0]` as a choice at each point. An index that is no condition is not read. */
function maskedAssignment(line: string, earlier: readonly Assignment[]): Assignment | undefined {
  const [, target, mask, operator, given] = MASKED.exec(line) ?? []
  if (given === undefined) return undefined
  const condition = earlier.filter((assignment) => assignment.target === mask).at(-1)?.value ?? mask
  if (!COMPARISON.test(condition)) return undefined
  const value = given.replaceAll(`[${mask}]`, '')
  const chosen = operator ? `${target} ${operator} (${value})` : value
  return { target, operator: '', value: `np.where(${mask}, ${chosen}, ${target})` }
}

function assignmentOf(line: string): Assignment {
  const [, target, operator = '', value] = ASSIGNMENT.exec(line) ?? []
  if (value === undefined) throw new InputError(`the line "${line.slice(0, 60)}" is more than a formula`)
  return { target, operator, value }
}

function pythonFunction([head, ...rest]: readonly string[], imports: ModelFunction['imports']): ModelFunction {
  const { args, end } = argumentsAt(head, head.indexOf('('))
  const besideHead = head.slice(end).replace(/^[^:]*: ?/, '')
  const body = [besideHead, ...rest].filter((line) => line && !STRING.test(line))
  const last = body.findIndex((line) => /^return\b/.test(line))
  const assignments: Assignment[] = []
  for (const line of last < 0 ? body : body.slice(0, last))
    assignments.push(maskedAssignment(line, assignments) ?? assignmentOf(line))
  if (last < 0) throw new InputError('it returns nothing')
  if (last < body.length - 1) throw new InputError(`the line "${body[last + 1].slice(0, 60)}" follows its return`)
  const result = body[last].replace(/^return ?/, '')
  return { language: 'python', args: argumentsOf(args), imports, assignments, result }
}

export function readFunction(definition: string): ModelFunction {
  const code = definition.replace(/r?("""|''')[^]*?\1|#.*/g, '').replace(/\\\r?\n/g, ' ')
  const all = splitOutsideBrackets(code, /[\n;]/)
  const lines = all.filter((line) => !IMPORT.test(line))
  const imports = importsOf(all)
  if (HEAD.test(lines[0] ?? '')) return pythonFunction(lines, imports)
  const [, signature, result] = /^(?:\w+ ?:)?([^>:]*)->(.*)$/.exec(lines.join(' ')) ?? []
  if (result === undefined) throw new InputError('it is neither one Python function nor a model that kafe2 names')
  const args = argumentsOf(splitOutsideBrackets(signature.replace(/ ?= ?/g, '='), /[ ,]/))
  return { language: 'sympy', args, imports, assignments: [], result: result.trim() }
}
