/** Grace's typesetting codes as plain text. */

const LATIN = 'abcdefghiklmnopqrstuwxyzDFGLPQSWXY'
/** What the Symbol font shows for those letters. */
const GREEK = 'αβχδεφγηικλμνοπθρστυωξψζΔΦΓΛΠΘΣΩΞΨ'
const CODE = /\\(#\{[\da-f]*\}|[a-z]\{[^{}]*\}|.)|[^\\]/gi

/** `\x` and `\8` switch to Greek, `\f{}` and the other digits back; `\S` raises, `\s` lowers and `\N` ends both. */
export function plainLabel(label: string): string {
  let isGreek = false
  let plain = ''
  for (const [character, code] of label.matchAll(CODE)) {
    if (code === undefined) plain += (isGreek && GREEK[LATIN.indexOf(character)]) || character
    else if (/^(x|\d|f\{.*)$/.test(code)) isGreek = /^(x|8|f\{(symbol|12)\})$/i.test(code)
    else if (code.startsWith('#')) plain += Buffer.from(code.slice(2, -1), 'hex').toString('latin1')
    else plain += { S: '^', s: '_', n: ' ', '\\': '\\', '"': '"' }[code] ?? ''
  }
  return plain.trim()
}
