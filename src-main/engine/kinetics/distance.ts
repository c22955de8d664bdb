export type Metric = 'edit' | 'hamming'

/** A difference in length counts as that many mismatches. */
function isWithinHamming(a: string, b: string, radius: number): boolean {
  let distance = Math.abs(a.length - b.length)
  for (let i = Math.min(a.length, b.length) - 1; i >= 0 && distance <= radius; i--) if (a[i] !== b[i]) distance++
  return distance <= radius
}

/** Levenshtein's table, in the band of diagonals that the radius can reach, and left as soon as a row exceeds it. */
function isWithinEdits(a: string, b: string, radius: number, row: Int32Array): boolean {
  if (Math.abs(a.length - b.length) > radius) return false
  for (let j = 0; j <= b.length; j++) row[j] = j
  for (let i = 1; i <= a.length; i++) {
    const from = Math.max(1, i - radius)
    let diagonal = row[from - 1]
    let least = (row[from - 1] = from === 1 ? i : radius + 1)
    for (let j = from; j <= Math.min(b.length, i + radius); j++) {
      const cell = Math.min(diagonal + Number(a[i - 1] !== b[j - 1]), row[j] + 1, row[j - 1] + 1)
      diagonal = row[j]
      least = Math.min(least, (row[j] = cell))
    }
    if (least > radius) return false
  }
  return row[b.length] <= radius
}

/** Whether a sequence lies within a radius of the centre, regardless of case. */
export function nearTest(
  { sequence, radius }: { sequence: string; radius: number },
  metric: Metric = 'edit'
): (other: string) => boolean {
  const centre = sequence.toUpperCase()
  const row = new Int32Array(centre.length + 1)
  return (other) =>
    metric === 'edit'
      ? isWithinEdits(other.toUpperCase(), centre, radius, row)
      : isWithinHamming(other.toUpperCase(), centre, radius)
}
