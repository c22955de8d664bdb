import { mkdtemp, rm, truncate, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished } from 'vitest'
import { importBytes, importFile } from '@main/files/import/import-table'
import { unpackedSize } from '@main/files/import/workbook/zip-size'
import { LIMITS } from '@shared/limits'
import { read, refusal, workbook } from './support'

const row = (columns: number) => `${Array(columns).fill('1.5').join(',')}\n`

/** Rewrites the unpacked size that the archive's directory states for the first sheet. */
function declaring(file: Buffer, size: number): Buffer {
  const NAME_OFFSET = 46
  const SIZE_OFFSET = 24
  const copy = Buffer.from(file)
  copy.writeUInt32LE(size, copy.lastIndexOf('xl/worksheets/sheet1.xml') - NAME_OFFSET + SIZE_OFFSET)
  return copy
}

describe('the limits', () => {
  it('let a million rows through, with progress', async () => {
    const shares: number[] = []
    const { columns } = await importBytes(Buffer.from(`x,y\n${'1.5,2.5\n'.repeat(1e6)}`), 'long', {}, (share) =>
      shares.push(share)
    )
    expect(columns.map(({ values }) => values.length)).toEqual([1e6, 1e6])
    expect(shares.length).toBeGreaterThan(1)
    expect(shares).toEqual([...shares].sort((a, b) => a - b))
  })

  it('let the most columns through, and refuse one more', async () => {
    expect((await read(row(LIMITS.columns).repeat(3))).columns).toHaveLength(LIMITS.columns)
    expect(await refusal(read(row(LIMITS.columns + 1).repeat(11)))).toContain(`more than ${LIMITS.columns} columns`)
  })

  it('refuse too many rows', async () => {
    expect(await refusal(read('1\n'.repeat(LIMITS.rows * 1.01)))).toMatch(/more than [\d,]+ rows/)
  })

  it('refuse too many cells', async () => {
    expect(await refusal(read(row(101) + row(2).repeat(LIMITS.cells / 100)))).toMatch(/more than [\d,]+ cells/)
  })

  it('refuse a large file without reading it', async () => {
    const folder = await mkdtemp(join(tmpdir(), 'fitwright-'))
    onTestFinished(() => rm(folder, { recursive: true }))
    const path = join(folder, 'large.csv')
    await writeFile(path, '')
    await truncate(path, LIMITS.textBytes + 1)
    expect(await refusal(importFile(path))).toMatch(/larger than \d+ MB/)
  })

  const book = workbook({ Data: Array.from({ length: 3000 }, () => [1, 2]) })

  it('refuse a workbook that unpacks to too much', async () => {
    expect(await refusal(read(declaring(book, LIMITS.workbookUnpackedBytes + 1)))).toMatch(/MB when unpacked/)
  })

  it('refuse a workbook that understates its size', async () => {
    expect(await refusal(read(declaring(book, 100)))).toMatch(/damaged/)
  })

  it('count the unpacked size, not the packed one', () => {
    expect(unpackedSize(book, book.length)).toBeGreaterThan(book.length)
  })
})
