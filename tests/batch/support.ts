import { expect } from 'vitest'
import { workplace } from '../cli/support'

/** A workplace whose commands must succeed, with a reader for the CSV files that they write. */
export function batchPlace(files: Record<string, string> = {}) {
  const place = workplace(files)
  return {
    ...place,
    async ok(words: string, ...rest: string[]) {
      const outcome = await place.run(words, ...rest)
      expect(outcome.status, outcome.err).toBe(0)
      return outcome
    },
    records(name: string): Record<string, string>[] {
      const [header, ...lines] = place
        .text(name)
        .trimEnd()
        .split('\n')
        .map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/))
      return lines.map((cells) => Object.fromEntries(header.map((column, n) => [column, cells[n]])))
    }
  }
}
