import type { Numbers } from '@shared/numeric/arrays'

export type Constant = [name: string, value: string]

export const block = (head: string, lines: readonly string[]): string =>
  [head, ...lines.map((line) => `    ${line}`)].join('\n')

export const indented = (text: string): string => text.replace(/^(?=.)/gm, '    ')

/** A string literal in ASCII alone, which no text can break out of. */
export function pythonString(text: string): string {
  const escaped = [...text].map((character) => {
    const code = character.codePointAt(0) ?? 0
    if (character === '"' || character === '\\') return `\\${character}`
    return code >= 32 && code < 127
      ? character
      : code > 0xffff
        ? `\\U${code.toString(16).padStart(8, '0')}`
        : `\\u${code.toString(16).padStart(4, '0')}`
  })
  return `"${escaped.join('')}"`
}

/** matplotlib would read a bare dollar sign as the start of mathematics. */
export const pythonLabel = (text: string): string => pythonString(text.replaceAll('$', '\\$'))

export function pythonNumber(value: number): string {
  if (Number.isNaN(value)) return 'np.nan'
  return Number.isFinite(value) ? String(value) : value > 0 ? 'np.inf' : '-np.inf'
}

/** What stands between the brackets of a list, on several lines if it is long. */
export function wrapped(items: readonly string[], indent = ''): string {
  const lines = ['']
  for (const item of items) {
    if (lines[lines.length - 1].length > 90) lines.push('')
    lines[lines.length - 1] += `${item}, `
  }
  if (lines.length === 1) return lines[0].slice(0, -2)
  return `\n${lines.map((line) => `${indent}    ${line.trimEnd()}\n`).join('')}${indent}`
}

const pythonList = (values: Numbers, indent: string): string => `[${wrapped(Array.from(values, pythonNumber), indent)}]`

export function pythonArray(values: Numbers): string {
  const isUniform = values.length > 3 && Array.from(values).every((value) => value === values[0])
  return isUniform
    ? `np.full(${values.length}, ${pythonNumber(values[0])}, float)`
    : `np.array(${pythonList(values, '')}, float)`
}

export function pythonMatrix(rows: readonly Numbers[]): string {
  return `np.array([\n${rows.map((row) => `    ${pythonList(row, '    ')},\n`).join('')}], float)`
}
