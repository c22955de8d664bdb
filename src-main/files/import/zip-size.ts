import { inflateRawSync } from 'node:zlib'
import { InputError } from '@shared/input-error'
import { crc32 } from '../checksum'
import { damaged, encrypted } from './refusals'

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1')
const DIRECTORY_ENTRY = 0x02014b50
const DEFLATED = 8
const UNKNOWN_SIZE = 0xffffffff

/** An archive may lie about its sizes, so each entry is inflated, but never past what it declared or past `most`. */
function entrySize(bytes: Buffer, entry: number, most: number): number {
  const [declared, header] = [bytes.readUInt32LE(entry + 24), bytes.readUInt32LE(entry + 42)]
  if (declared !== UNKNOWN_SIZE && declared > most) return declared
  if (header === UNKNOWN_SIZE) return 0
  const from = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28)
  const isDeflated = bytes.readUInt16LE(entry + 10) === DEFLATED
  if (!isDeflated && declared === UNKNOWN_SIZE) return 0
  const data = isDeflated
    ? inflateRawSync(bytes.subarray(from), { maxOutputLength: Math.max(1, Math.min(declared, most)) })
    : bytes.subarray(from, from + declared)
  // The workbook reader checks no sums, and one flipped bit can turn a digit into another.
  if (crc32(data) !== bytes.readUInt32LE(entry + 16)) damaged()
  return data.length
}

/** The size of a zip archive's contents, counted until it passes `most`; 0 for anything that is no archive. */
export function unpackedSize(bytes: Buffer, most: number): number {
  if (bytes.toString('latin1', 0, 2) !== 'PK') return 0
  const end = bytes.lastIndexOf(END_OF_DIRECTORY)
  if (end < 0) damaged()
  let total = 0
  try {
    for (
      let at = bytes.readUInt32LE(end + 16);
      at < end && bytes.readUInt32LE(at) === DIRECTORY_ENTRY && total <= most;
    ) {
      if (bytes.readUInt16LE(at + 8) & 1) encrypted()
      total += entrySize(bytes, at, most - total)
      at += 46 + bytes.readUInt16LE(at + 28) + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32)
    }
  } catch (error) {
    if (error instanceof InputError) throw error
    damaged()
  }
  return total
}
