import { gzipSync, inflateSync, deflateSync } from 'node:zlib'
import { beforeEach, describe, expect, it } from 'vitest'
import { Allowance } from '@main/files/import/readers/archive/allowance'
import { LIMITS } from '@shared/limits'
import { columnsOf, notesOf, read, refusal, workbook } from '../support'
import { HAS_PYTHON, NO_PYTHON, readAs, survivesDamage, writtenByPython } from './support'

const CSV = 'x,y\n1,4.5\n2,5.5\n3,6.5\n'
const COLUMNS = { x: [1, 2, 3], y: [4.5, 5.5, 6.5] }
const BOOK = workbook({
  A: [
    ['u', 'v'],
    [1, 2],
    [3, 4]
  ],
  B: [['w'], [5], [6]]
})
const LONG_NAME = `${'folder/'.repeat(20)}größe.csv`

const files = writtenByPython(`
import tarfile, zipfile
csv = ${JSON.stringify(CSV)}.encode()
def pack(target, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(target, 'w', method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
class Stream(io.RawIOBase):
    def write(self, data):
        return file('streamed').write(data)
pack(file('deflated'), {'run.csv': csv})
pack(file('stored'), {'run.csv': csv}, zipfile.ZIP_STORED)
pack(Stream(), {'run.csv': csv})
pack(file('bzip2'), {'run.csv': csv}, zipfile.ZIP_BZIP2)
pack(file('empty'), {})
pack(file('word'), {'[Content_Types].xml': '<Types/>', 'word/document.xml': '<document/>'})
pack(file('no table'), {'README': 'Some words.', 'run.opju': 'CPYUA 4.3'})
pack(file('many'), {f'{n}.csv': csv for n in range(${LIMITS.archiveMembers + 2})})
pack(file('mixed'), {
    'data/': '', 'data/run.csv': csv, '__MACOSX/data/._run.csv': b'\\0\\5\\26\\7', 'a.png': b'\\x89PNG', 'b.png': b'\\x89PNG',
    'book.xlsx': base64.b64decode('${BOOK.toString('base64')}')})
zipfile.ZIP64_LIMIT = 1
pack(file('zip64'), {'first': 'words', 'run.csv': csv})
for name, format in {'pax': tarfile.PAX_FORMAT, 'gnu': tarfile.GNU_FORMAT, 'ustar': tarfile.USTAR_FORMAT}.items():
    with tarfile.open(fileobj=file(name), mode='w', format=format, encoding='utf-8') as archive:
        for path in ('${LONG_NAME}', 'short.csv'):
            entry = tarfile.TarInfo(path)
            entry.size = len(csv)
            archive.addfile(entry, io.BytesIO(csv))
`)

describe('an archive', () => {
  beforeEach(({ skip }) => skip(!HAS_PYTHON, NO_PYTHON))

  it.for(['deflated', 'stored', 'streamed', 'zip64'])('is opened when %s', async (name) => {
    expect(columnsOf(await read(files[name]))).toEqual(COLUMNS)
  })

  it('has a sheet for each table in it, and names what it does not read', async () => {
    const table = await read(files.mixed)
    expect(table.sheets).toEqual(['data/run.csv', 'book.xlsx: A', 'book.xlsx: B'])
    expect(notesOf(table)).toMatch(/"a.png" and "b.png" were each passed over: it is a picture/)
    expect(notesOf(table)).not.toContain('MACOSX')
    expect(columnsOf(await read(files.mixed, { sheet: 'book.xlsx: B' }))).toEqual({ w: [5, 6] })
  })

  it.for(['pax', 'gnu', 'ustar'])('is opened as a %s tar within gzip', async (name) => {
    const table = await read(gzipSync(files[name]))
    expect(table.sheets).toEqual([LONG_NAME, 'short.csv'])
    expect(columnsOf(table)).toEqual(COLUMNS)
  })

  it.for([
    ['bzip2', /packed with bzip2/],
    ['empty', /no files/],
    ['word', /text document/],
    ['no table', /"run.opju" in it .* Origin/]
  ] as const)('is not called damaged when it is %s', async ([name, reason]) => {
    const message = await refusal(read(files[name]))
    expect(message).toMatch(reason)
    expect(message).not.toContain('damaged')
  })

  it('is called damaged when one digit has changed', async () => {
    const zip = Buffer.from(files.stored)
    zip.write('9', zip.indexOf('4.5'))
    const gzip = gzipSync(CSV, { level: 0 })
    gzip.write('9', gzip.indexOf('4.5'))
    expect(await refusal(read(zip))).toMatch(/damaged/)
    expect(await refusal(read(gzip))).toMatch(/damaged/)
  })

  it('is not unpacked past the limit', async () => {
    const zip = Buffer.from(files.deflated)
    zip.writeUInt32LE(LIMITS.unpackedBytes + 1, zip.indexOf('PK\x01\x02') + 24)
    expect(await refusal(read(zip))).toMatch(/MB when unpacked/)
  })

  it('names the files past the limit', async () => {
    expect(notesOf(await read(files.many, { sheet: '0.csv' }))).toMatch(
      /"1000.csv" and "1001.csv" were each passed over/
    )
  })

  it('gives a table or a refusal when damaged', () =>
    survivesDamage([files.stored, files.zip64, files.streamed, files.pax.subarray(0, 3072), gzipSync(CSV)], 400))
})

describe('gzip', () => {
  it('hands on the name of the file within', async () => {
    expect((await readAs('load.s1p.gz', gzipSync('#\n1 0.5 10\n2 0.6 20'))).columns[1].name).toBe('S11 magnitude')
  })

  it('is unpacked only so many times over', async () => {
    const packed = (times: number): Buffer => (times === 0 ? Buffer.from(CSV) : gzipSync(packed(times - 1)))
    expect(columnsOf(await read(packed(LIMITS.archiveNesting)))).toEqual(COLUMNS)
    expect(await refusal(read(packed(LIMITS.archiveNesting + 1)))).toMatch(/times over/)
  })

  it('shares one allowance among all its streams', () => {
    const allowance = new Allowance()
    const stream = deflateSync(Buffer.alloc(600))
    allowance.spend(LIMITS.unpackedBytes - 1000)
    expect(allowance.inflated(inflateSync, stream)).toHaveLength(600)
    expect(() => allowance.inflated(inflateSync, stream)).toThrow(/MB when unpacked/)
  })
})
