import { InputError } from '../input-error'

/** A stretch of a formula. `position` counts UTF-16 units from 0; messages count from 1. */
export interface Place {
  /** What the text is: "Formula" or "Definitions". */
  source: string
  text: string
  position: number
  length: number
}

/** "character 5", or in a text of several lines "line 2, character 5". */
export function whereIn({ text, position }: Pick<Place, 'text' | 'position'>): string {
  const lines = text.slice(0, position).split('\n')
  const character = `character ${lines[lines.length - 1].length + 1}`
  return text.includes('\n') ? `line ${lines.length}, ${character}` : character
}

export const located = (place: Place, reason: string): string => `${place.source}, ${whereIn(place)}: ${reason}`

export class FormulaError extends InputError {
  readonly position: number
  readonly length: number

  constructor(
    readonly reason: string,
    readonly place: Place
  ) {
    super(located(place, reason))
    this.position = place.position
    this.length = place.length
  }

  /** The stretch of the line around the fault, with carets under it, for a terminal. */
  pointer(): string {
    const { text, position, length } = this.place
    const from = Math.max(text.slice(0, position).lastIndexOf('\n') + 1, position - 60)
    const [rest] = text.slice(position, position + 40).split('\n')
    const shown = (text.slice(from, position) + rest).replace(/\s/g, ' ')
    return `  ${shown}\n  ${' '.repeat(position - from)}${'^'.repeat(Math.min(length, Math.max(1, rest.length)))}`
  }
}
