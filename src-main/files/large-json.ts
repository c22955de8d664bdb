/** JSON that is longer than a string can be. Large objects and lists are cut at their commas, and parsed in parts. */

const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,:[]{}')
const MOST_AT_ONCE = 32 * 2 ** 20

type Parse = (text: string) => unknown

function endOfString(bytes: Buffer, opening: number): number {
  let end = opening
  for (;;) {
    end = bytes.indexOf(QUOTE, end + 1)
    if (end < 0) throw new SyntaxError('A string is never closed')
    let backslashes = 0
    while (bytes[end - 1 - backslashes] === BACKSLASH) backslashes++
    if (backslashes % 2 === 0) return end
  }
}

function trimmed(bytes: Buffer): Buffer {
  let start = 0
  let end = bytes.length
  while (start < end && bytes[start] <= 32) start++
  while (end > start && bytes[end - 1] <= 32) end--
  return bytes.subarray(start, end)
}

/** Runs of whole members: each is either at most `most` bytes long, or a single member. */
function* runsOf(members: Buffer, most: number): Generator<Buffer> {
  let start = 0
  let lastComma = -1
  for (let at = 0, depth = 0; at <= members.length; at++) {
    const byte = members[at]
    if (byte === QUOTE) at = endOfString(members, at)
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) depth++
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--
    else if ((byte === COMMA && depth === 0) || at === members.length) {
      if (at - start > most && lastComma >= start) {
        yield members.subarray(start, lastComma)
        start = lastComma + 1
      }
      lastComma = at
    }
  }
  yield members.subarray(start)
}

function largeEntry(member: Buffer, parse: Parse, most: number): [string, unknown] {
  const text = trimmed(member)
  const colon = text.indexOf(COLON, endOfString(text, 0))
  const [key] = Object.keys(parse(`{${text.toString('utf8', 0, Math.max(0, colon))}:0}`) as object)
  return [key, parseLargeJson(text.subarray(colon + 1), parse, most)]
}

/** Gives what `parse` would give for the whole text. */
export function parseLargeJson(bytes: Buffer, parse: Parse = JSON.parse, most = MOST_AT_ONCE): unknown {
  const text = trimmed(bytes)
  const isList = text[0] === OPEN_LIST
  if (text.length <= most || (!isList && text[0] !== OPEN_OBJECT)) return parse(text.toString())
  if (text.at(-1) !== (isList ? CLOSE_LIST : CLOSE_OBJECT)) throw new SyntaxError('The text ends too early')
  const members = trimmed(text.subarray(1, -1))
  const runs = members.length > 0 ? [...runsOf(members, most)] : []
  if (runs.some((run) => trimmed(run).length === 0)) throw new SyntaxError('A comma has no value beside it')
  if (isList) return runs.flatMap((run) => (run.length > most ? [parseLargeJson(run, parse, most)] : parse(`[${run}]`)))
  const object = {}
  for (const run of runs)
    Object.assign(object, run.length > most ? Object.fromEntries([largeEntry(run, parse, most)]) : parse(`{${run}}`))
  return object
}
