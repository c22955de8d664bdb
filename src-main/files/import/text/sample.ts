export const SAMPLE = 12_000

/** Whole lines from the start, the middle and the end, since a long preamble may fill the start. */
export function sampleLines(bytes: Buffer): string[] {
  const linesOf = (from: number, to: number): string[] => bytes.toString('utf8', from, to).split(/\r{1,2}\n|\r|\n/)
  if (bytes.length <= 3 * SAMPLE) return linesOf(0, bytes.length)
  const middle = bytes.length >> 1
  const lines = [
    ...linesOf(0, SAMPLE).slice(0, -1),
    ...linesOf(middle, middle + SAMPLE / 4).slice(1, -1),
    ...linesOf(bytes.length - SAMPLE / 4, bytes.length).slice(1)
  ]
  return lines.length >= 6 ? lines : linesOf(0, 100 * SAMPLE)
}
