import { isUtf8 } from 'node:buffer'
import { InputError } from '@shared/input-error'
import type { Note } from '@shared/table/table'
import { legacyEncoding } from './code-pages'

const MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]]
]
const SAMPLE = 4096
const BYTE_ORDER_MARK = Buffer.from(MARKS[0][1])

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

/** A logger that appends writes a byte-order mark each time, and some programs pad a setting with zeros. */
function withoutStrayMarks(utf8: Buffer): Buffer {
  if (!utf8.includes(0) && !utf8.includes(BYTE_ORDER_MARK)) return utf8
  // Zeros where a logger lost power part two lines, and must not join their digits.
  const text = utf8
    .toString('latin1')
    .replaceAll('\xef\xbb\xbf', '')
    .replace(/(?<=\d)\0+(?=[-+.,\d])/g, '?\n')
    .replaceAll('\0', '')
  return Buffer.from(text, 'latin1')
}

/** Zeros in a long run are padding. */
function isBinary(head: Buffer): boolean {
  const text = head.toString('latin1').replace(/\0{4,}/g, '')
  const controls = [...text].filter((character) => character < '\t' || (character > '\r' && character < '\x1b'))
  return (
    controls.length > Math.max(1, 0.01 * text.length) || (text.length < head.length && !/\d[^\n\r]*[\n\r]/.test(text))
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
  if (isBinary(utf8.subarray(0, Math.min(end, SAMPLE)))) {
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
  return { utf8: withoutStrayMarks(utf8.subarray(0, end)), encoding, notes }
}
