/**
 * Takes the workbook out of the container that .xls files and encrypted workbooks use (Microsoft's MS-CFB). The
 * workbook reader could do that, but it follows a damaged file's links in circles until memory runs out.
 */
import { damaged, encrypted, withinBounds } from '../refusals'

const END_OF_CHAIN = -2
const TABLES_IN_HEADER = 109
const ENTRY_SIZE = 128
const SMALL_SECTOR = 64
const SMALL_STREAM = 4096
/** One for each version of the format. */
const BEGINNINGS = [0x0009, 0x0209, 0x0409, 0x0809]
const ENDING = 0x000a

/** The sectors of a stream, each naming the next in `table`. A chain longer than the data has a loop. */
function follow(start: number, table: Buffer, data: Buffer, size: number): Buffer {
  const sectors: Buffer[] = []
  for (let at = start; at !== END_OF_CHAIN; at = table.readInt32LE(4 * at)) {
    if (at < 0 || Math.max(at, sectors.length) * size >= data.length) damaged()
    sectors.push(data.subarray(at * size, (at + 1) * size))
  }
  return Buffer.concat(sectors)
}

/** The header lists the first sectors of the allocation table, and a chain of sectors lists the rest. */
function allocationTable(bytes: Buffer, data: Buffer, size: number): Buffer {
  const count = bytes.readUInt32LE(44)
  if (count * size > data.length) damaged()
  const sectors: Buffer[] = []
  let [list, next] = [bytes.subarray(76, 76 + 4 * TABLES_IN_HEADER), bytes.readInt32LE(68)]
  for (let offset = 0; sectors.length < count; offset += 4) {
    if (offset === list.length) {
      list = data.subarray(next * size, (next + 1) * size - 4)
      next = data.readInt32LE((next + 1) * size - 4)
      offset = 0
    }
    const at = list.readUInt32LE(offset)
    sectors.push(data.subarray(at * size, (at + 1) * size))
  }
  return Buffer.concat(sectors)
}

/** Records are a type, a length and the contents. Every part that begins must end, or rows would go missing unseen. */
function hasWholeRecords(stream: Buffer): boolean {
  let [depth, parts] = [0, 0]
  for (let at = 0; at + 4 <= stream.length; at += 4 + stream.readUInt16LE(at + 2)) {
    const type = stream.readUInt16LE(at)
    if (BEGINNINGS.includes(type)) depth++
    // Padding may follow the last part.
    else if (depth === 0) break
    else if (type === ENDING && --depth === 0) parts++
    if (at + 4 + stream.readUInt16LE(at + 2) > stream.length) return false
  }
  return depth === 0 && parts > 0
}

function extract(bytes: Buffer): Buffer | undefined {
  const size = bytes.readUInt16LE(30) === 12 ? 4096 : 512
  const data = bytes.subarray(size)
  const table = allocationTable(bytes, data, size)
  const stream = (start: number): Buffer => follow(start, table, data, size)
  const directory = stream(bytes.readInt32LE(48))
  const entries = Array.from({ length: directory.length / ENTRY_SIZE }, (_, n) => {
    const entry = directory.subarray(n * ENTRY_SIZE)
    const [name] = entry.toString('utf16le', 0, 64).toLowerCase().split('\0')
    return { name, start: entry.readInt32LE(116), length: entry.readUInt32LE(120) }
  })
  if (entries.some(({ name }) => name === 'encryptedpackage')) encrypted()
  const book = entries.find(({ name }) => name === 'workbook') ?? entries.find(({ name }) => name === 'book')
  if (!book) return directory.length % size === 0 ? undefined : damaged()
  const contents =
    book.length >= SMALL_STREAM
      ? stream(book.start)
      : follow(book.start, stream(bytes.readInt32LE(60)), stream(entries[0].start), SMALL_SECTOR)
  const records = contents.subarray(0, book.length)
  return contents.length >= book.length && hasWholeRecords(records) ? records : damaged()
}

/** Undefined where the container holds something else, such as a Word document. */
export function workbookStream(bytes: Buffer): Buffer | undefined {
  return withinBounds(() => extract(bytes))
}
