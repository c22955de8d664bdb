/** JSON as programs write it: with NaN and Infinity, and perhaps one value on each line. */
import { InputError } from '@shared/input-error'
import type { Note } from '@shared/table/table'
import { listRows } from '@shared/words'
import { linesOf } from '../common/text'

export type Json = null | boolean | number | string | Json[] | JsonObject
export interface JsonObject {
  [key: string]: Json
}

/** JavaScript would move keys such as "450" to the front of their object. With this before them it does not. */
const KEY_MARK = '\0'
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|NaN|Infinity/g

function parsed(text: string): Json | undefined {
  const rewrite = (token: string, colon?: string): string => {
    if (token.startsWith('"')) return colon && /^"\d+"/.test(token) ? `"\\u0000${token.slice(1)}` : token
    return token === 'NaN' ? 'null' : '1e999'
  }
  try {
    return JSON.parse(/NaN|Infinity|"\d+"\s*:/.test(text) ? text.replace(TOKEN, rewrite) : text) as Json
  } catch {
    return undefined
  }
}

export const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** In the order of the file. */
export function entriesOf(object: JsonObject): [key: string, value: Json][] {
  return Object.entries(object).map(([key, value]) => [key.startsWith(KEY_MARK) ? key.slice(1) : key, value])
}

/** A log may have a broken line here and there, but most must be whole. */
function parsedLines(text: string, notes: Note[]): Json[] | undefined {
  const values: Json[] = []
  const broken: number[] = []
  for (const { number, text: line } of linesOf(text)) {
    const value = /^[[{].*[\]}],?$/.test(line) ? parsed(line.replace(/,$/, '')) : undefined
    if (value === undefined) broken.push(number - 1)
    else values.push(value)
    // Without a whole first line, this is one long value that is broken.
    if (values.length === 0 || broken.length > values.length + 10) return undefined
  }
  if (broken.length >= values.length) return undefined
  if (broken.length > 0) notes.push({ message: `Left out as incomplete JSON: ${listRows(broken, 'line')}.` })
  return values
}

/** Undefined for text that merely begins with a bracket. */
export function parseJson(text: string, notes: Note[]): Json | undefined {
  const value = parsed(text) ?? parsedLines(text, notes)
  if (value === undefined && /^\s*(\[\s*)?\{\s*"/.test(text))
    throw new InputError(
      'its JSON breaks off or has a mistake. Check that it was saved completely, or export the data as CSV.'
    )
  return value
}
