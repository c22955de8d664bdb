import { describe, expect, it } from 'vitest'
import { CFB, utils, write } from 'xlsx'
import { read, refusal, workbook } from './support'

const ROWS = [
  ['x', 'y'],
  [1, 1234.5],
  [2, 3]
]
const latin1 = (text: string) => Buffer.from(text, 'latin1')

function container(fileType: 'cfb' | 'zip', streams: Record<string, Buffer>): Buffer {
  const file = CFB.utils.cfb_new()
  for (const [name, bytes] of Object.entries(streams)) CFB.utils.cfb_add(file, name, bytes)
  return CFB.write(file, { type: 'buffer', fileType })
}

describe('a file that holds no table', () => {
  it.each([
    ['nothing', '', /empty/],
    ['a PDF', '%PDF-1.7\n1 0 obj', /PDF/],
    ['a picture', latin1('\x89PNG\r\n'), /picture/],
    ['a program', latin1('\x7fELF\x02\x01\x01\0\0\x03\x04\x05'), /neither text nor a workbook/],
    ['broken JSON', '{"x": [1,\n2,\n3', /JSON/],
    ['XML', '<run>\n<x>1</x>\n</run>', /XML/],
    ['a header alone', 'x,y\n', /no table/],
    ['a letter', 'Dear Kim,\nwe met on 3 May at 10 in room 5.\nBring 2 pens, and 3 books.', /no table/],
    ['an archive of other files', container('zip', { 'a.txt': latin1('hello') }), /no table/],
    ['numbers cut by commas', 'x,y\n1,950\n2,1,250', /row 3 has more cells/]
  ])('is refused by name when it holds %s', async (_, file, reason) => {
    const message = await refusal(read(file))
    expect(message).toMatch(reason)
    expect(message).toMatch(/^Cannot open sample: /)
  })
})

describe('a damaged workbook', () => {
  it.each(['xlsx', 'ods', 'biff8'] as const)('is refused when half of the %s is missing', async (type) => {
    const file = workbook({ Data: ROWS }, type)
    expect(await refusal(read(file.subarray(0, file.length / 2)))).toMatch(/damaged/)
  })

  it('is refused when the sectors of an xls link in a circle', async () => {
    const file = workbook({ Data: ROWS }, 'biff8')
    const directory = file.readInt32LE(48)
    file.writeInt32LE(directory, 512 + 4 * directory)
    expect(await refusal(read(file))).toMatch(/damaged/)
  })

  it('is refused when a sheet of an xls stops short', async () => {
    const records = Buffer.from(
      CFB.find(CFB.read(workbook({ Data: ROWS }, 'biff8'), { type: 'buffer' }), 'Workbook').content
    )
    expect(await refusal(read(container('cfb', { Workbook: records.subarray(0, -40) })))).toMatch(/damaged/)
  })

  it('is refused when one digit in it has changed', async () => {
    const file: Buffer = write(utils.book_new(utils.aoa_to_sheet(ROWS)), { type: 'buffer', compression: false })
    file.write('9', file.indexOf('1234.5'))
    expect(await refusal(read(file))).toMatch(/damaged/)
  })
})

describe('an encrypted workbook', () => {
  it('is refused when Excel wrapped it', async () => {
    const file = container('cfb', {
      EncryptionInfo: Buffer.from([4, 0, 4, 0, 64, 0, 0, 0]),
      EncryptedPackage: Buffer.alloc(64, 7)
    })
    expect(await refusal(read(file))).toMatch(/password/)
  })

  it('is refused when its archive is encrypted', async () => {
    const file = workbook({ Data: ROWS })
    file[file.indexOf('PK\x01\x02') + 8] |= 1
    expect(await refusal(read(file))).toMatch(/password/)
  })

  it('is refused when LibreOffice encrypted its parts', async () => {
    const manifest =
      '<manifest:manifest><manifest:file-entry manifest:full-path="content.xml"><manifest:encryption-data/></manifest:file-entry></manifest:manifest>'
    const file = container('zip', { 'META-INF/manifest.xml': latin1(manifest), 'content.xml': Buffer.alloc(64, 7) })
    expect(await refusal(read(file))).toMatch(/password/)
  })
})
