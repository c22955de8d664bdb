import { isUtf8 } from 'node:buffer'
import { InputError } from '@shared/input-error'
import type { Note } from '@shared/table/table'

const MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]]
]
const SAMPLE = 4096

export function startsWith(bytes: Uint8Array, prefix: readonly number[] | string): boolean {
  return [...prefix].every((byte, i) => bytes[i] === (typeof byte === 'string' ? byte.charCodeAt(0) : byte))
}

/** Digits in UTF-16 leave every second byte zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const zeros = [0, 0]
  const length = Math.min(bytes.length, SAMPLE)
  for (let i = 0; i < length; i++) if (bytes[i] === 0) zeros[i % 2]++
  if (Math.max(...zeros) < 0.3 * length || Math.min(...zeros) > 0.02 * length) return undefined
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be'
}

/** Western text has lone accented letters; whole words of high bytes belong to another script. */
async function legacyEncoding(bytes: Buffer): Promise<string> {
  // One stray byte does not undo a file that is otherwise UTF-8.
  const head = bytes.toString('utf8', 0, 16 * SAMPLE)
  const count = (pattern: RegExp): number => head.match(pattern)?.length ?? 0
  if (count(/[\u0080-\ufffc]/g) > 2 * count(/\ufffd/g)) return 'utf-8'
  const words =
    bytes
      .subarray(0, 16 * SAMPLE)
      .toString('latin1')
      .match(/[^\s\d,;."]*[\x80-\xff][^\s\d,;."]*/g) ?? []
  const isWestern = !words.some((word) => /[\x80-\xff]{3}|([\x81-\x9f][\x40-\xff]){2}[\x81-\xff]/.test(word))
  if (isWestern)
    return words.some((word) => /[\x81\x8d\x8f\x90\x9d]|[a-z][\x84\x94][a-z]|\xf8C/.test(word))
      ? 'cp850'
      : 'windows-1252'
  const { analyse } = await import('chardet')
  const guesses = analyse(Buffer.from(Array<string>(20).fill(words.join(' ')).join(' '), 'latin1'))
  return (
    guesses
      .find(({ name }) => !/^(UTF|ASCII|ISO-2022|ISO-8859-[129]|windows-125[024])/i.test(name))
      ?.name.toLowerCase() ?? 'windows-1251'
  )
}

/** The text of a file as UTF-8 with no byte-order mark. */
export async function decodeText(
  bytes: Buffer,
  given?: string
): Promise<{ utf8: Buffer; encoding: string; notes: Note[] }> {
  const mark = MARKS.find(([, prefix]) => startsWith(bytes, prefix))
  const declared = given?.toLowerCase() ?? mark?.[0] ?? unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined)
  const encoding = declared ?? (await legacyEncoding(bytes))
  let utf8 = bytes
  if (encoding !== 'utf-8') {
    const { default: iconv } = await import('iconv-lite')
    if (!iconv.encodingExists(encoding))
      throw new InputError(`the encoding "${given}" is unknown. Try utf-8, utf-16le, windows-1252 or macintosh.`)
    utf8 = Buffer.from(iconv.decode(bytes, encoding))
  }
  while (startsWith(utf8, MARKS[0][1])) utf8 = utf8.subarray(3)
  // Old tools pad a file with zeros, or end it with Ctrl+Z.
  let end = utf8.length
  while (end > 0 && (utf8[end - 1] === 0 || utf8[end - 1] === 0x1a)) end--
  const head = utf8.subarray(0, Math.min(end, SAMPLE))
  if (head.filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length > 0.01 * head.length) {
    throw new InputError(
      'it is neither text nor a workbook. Export the data as CSV or XLSX from the program that made it.'
    )
  }
  const notes = declared
    ? []
    : [
        {
          message: `The file does not say how its text is encoded, and was read as ${encoding}. If a name looks wrong, choose another encoding.`
        }
      ]
  return { utf8: utf8.subarray(0, end), encoding, notes }
}
