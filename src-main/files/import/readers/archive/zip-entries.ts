/**
 * The directory of a zip archive, after PKWARE's APPNOTE. Sizes and sums come from the directory at the end, since a
 * writer that streams leaves them out of each entry's own header.
 */
import { isUtf8 } from 'node:buffer'
import { inflateRawSync } from 'node:zlib'
import { InputError } from '@shared/input-error'
import { crc32 } from '../../../checksum'
import { damaged, encrypted, withinBounds } from '../../refusals'

export interface ZipEntry {
  name: string
  /** As declared. Unpacking never goes past it. */
  size: number
  unpack(): Buffer
}

interface Place {
  size: number
  packedSize: number
  header: number
}

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1')
const DIRECTORY_ENTRY = 0x02014b50
const ZIP64_LOCATOR = 0x07064b50
const ZIP64_FIELD = 1
const SEE_ZIP64 = 0xffffffff
const STORED = 0
const DEFLATED = 8
const OTHER_METHODS: Record<number, string> = { 9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'Zstandard', 95: 'xz' }

function directoryOf(bytes: Buffer): { start: number; count: number } {
  const end = bytes.lastIndexOf(END_OF_DIRECTORY)
  if (end < 0) damaged()
  if (end >= 20 && bytes.readUInt32LE(end - 20) === ZIP64_LOCATOR) {
    const record = Number(bytes.readBigUInt64LE(end - 12))
    return { start: Number(bytes.readBigUInt64LE(record + 48)), count: Number(bytes.readBigUInt64LE(record + 32)) }
  }
  if (bytes.readUInt16LE(end + 4) > 0)
    throw new InputError('it is one part of a split archive. Unpack the archive, and open the file that you need.')
  return { start: bytes.readUInt32LE(end + 16), count: bytes.readUInt16LE(end + 10) }
}

/** A Zip64 field holds, in this order, those of the three numbers that the entry itself leaves open. */
function placeOf(entry: Buffer, extra: Buffer): Place {
  const place = { size: entry.readUInt32LE(24), packedSize: entry.readUInt32LE(20), header: entry.readUInt32LE(42) }
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== ZIP64_FIELD) continue
    const open = (['size', 'packedSize', 'header'] as const).filter((key) => place[key] === SEE_ZIP64)
    for (const [n, key] of open.entries()) place[key] = Number(extra.readBigUInt64LE(at + 4 + 8 * n))
  }
  return place
}

function inflated(packed: Buffer, size: number): Buffer {
  try {
    return packed.length === 0 ? packed : inflateRawSync(packed, { maxOutputLength: Math.max(1, size) })
  } catch {
    return damaged()
  }
}

function unpack(bytes: Buffer, entry: Buffer, { size, packedSize, header }: Place): Buffer {
  if (entry.readUInt16LE(8) & 1) encrypted()
  const method = entry.readUInt16LE(10)
  if (method !== STORED && method !== DEFLATED)
    throw new InputError(
      `it is packed with ${OTHER_METHODS[method] ?? 'a rare method'}, which Fitwright does not read. Unpack the archive first.`
    )
  const from = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28)
  const packed = bytes.subarray(from, from + packedSize)
  const data = method === DEFLATED ? inflated(packed, size) : packed
  if (data.length !== size || crc32(data) !== entry.readUInt32LE(16)) damaged()
  return data
}

function walk(bytes: Buffer): ZipEntry[] {
  const { start, count } = directoryOf(bytes)
  const entries: ZipEntry[] = []
  let rest = bytes.subarray(start)
  while (rest.readUInt32LE(0) === DIRECTORY_ENTRY) {
    const entry = rest
    const nameEnd = 46 + entry.readUInt16LE(28)
    const extraEnd = nameEnd + entry.readUInt16LE(30)
    const name = entry.subarray(46, nameEnd)
    const place = placeOf(entry, entry.subarray(nameEnd, extraEnd))
    entries.push({
      name: name.toString(isUtf8(name) ? 'utf8' : 'latin1').replaceAll('\\', '/'),
      size: place.size,
      unpack: () => withinBounds(() => unpack(bytes, entry, place))
    })
    rest = entry.subarray(extraEnd + entry.readUInt16LE(32))
  }
  return entries.length < count ? damaged() : entries
}

export function zipEntries(bytes: Buffer): ZipEntry[] {
  return withinBounds(() => walk(bytes))
}
