/** Text with one row on each line. */
import { decodeText } from '../text/decode'
import { readDelimited } from '../text/dialect'
import type { Cells, DataFile, ReadContext, Sheet } from './reader'

async function cellsOf(bytes: Buffer, { options, progress }: ReadContext): Promise<Cells> {
  const { utf8, encoding, notes: decoding } = await decodeText(bytes, options.encoding)
  const { grid, notes, ...text } = readDelimited(utf8, options, progress)
  const endsMidLine = /[\d.]$/.test(utf8.subarray(-1).toString())
  return { grid, notes: [...notes, ...decoding], text: { ...text, endsMidLine, encoding } }
}

export function read({ bytes }: DataFile, context: ReadContext): Sheet[] {
  return [{ name: '', contents: () => cellsOf(bytes, context) }]
}
