/** "a", "a and b", "a, b and c"; past `most` items, "a, b and 7 more". */
export function listWords(items: readonly (string | number)[], most = 10): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`
}

/** 12,345 for a whole number. `toLocaleString` would first spend 20 ms on loading its locale. */
export function grouped(whole: number): string {
  return String(whole).replace(/\B(?=(\d{3})+$)/g, ',')
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(amount)} ${amount === 1 ? noun : plural}`
}

/** Names zero-based indices as people count them: "rows 3 and 7". */
export function listRows(indices: readonly number[], noun = 'row'): string {
  return `${noun}${indices.length === 1 ? '' : 's'} ${listWords(indices.map((index) => index + 1))}`
}

/** A number for a message: a few digits, with no trailing zeros. */
export function brief(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits))
  return Math.abs(rounded) >= 1e6 && Number.isFinite(rounded)
    ? rounded.toExponential().replace('+', '')
    : String(rounded)
}

/** Edits between two words, where swapping neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)]
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]))
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1)
    }
    rows.push(row)
  }
  return rows[a.length][b.length]
}

/** The known word that `typed` is most likely a slip for. */
export function closestWord(typed: string, known: Iterable<string>): string | undefined {
  let best: string | undefined
  let limit = typed.length < 3 ? 1 : typed.length < 6 ? 2 : 3
  for (const word of known) {
    if (Math.abs(word.length - typed.length) >= limit) continue
    const distance = editDistance(typed.toLowerCase(), word.toLowerCase())
    if (distance < limit) [best, limit] = [word, distance]
  }
  return best
}

/** ` Did you mean "tau"?`, or nothing where no word is close. */
export function didYouMean(typed: string, known: Iterable<string>): string {
  const word = closestWord(typed, known)
  return word === undefined ? '' : ` Did you mean "${word}"?`
}
