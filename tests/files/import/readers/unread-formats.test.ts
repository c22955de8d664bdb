import { describe, expect, it } from 'vitest'
import { CFB } from 'xlsx'
import { columnsOf, read, refusal, workbook } from '../support'
import { readAs } from './support'

const binary = (start: string) => Buffer.from(`${start}\0\0\x01\x02\x03\x04`, 'latin1')

function compoundFile(): Buffer {
  const file = CFB.utils.cfb_new()
  CFB.utils.cfb_add(file, 'Contents', Buffer.alloc(64, 7))
  return CFB.write(file, { type: 'buffer' })
}

describe('a format that is not read', () => {
  it.each([
    ['run', binary('CPYA 4.2673 552#\n'), /Origin.*export/],
    ['run.0', binary('\n\n\xfe\xfe'), /OPUS.*JCAMP/],
    ['run.pzfx', binary('PCFFGRA4'), /Prism.*\.pzfx/],
    ['run', binary('#9000001350WAVEDESC'), /LeCroy/],
    ['run', Buffer.from('SIMPLE  =                    T'), /FITS/],
    ['run.spe', binary(''), /Princeton/],
    ['run.CHN', binary('\xff\xff'), /ORTEC.*\.Spe/],
    ['run.cmbl', Buffer.from('<Document>\n<a>1</a>\n<b>2</b>\n</Document>'), /Logger Pro/],
    ['run', Buffer.from('<?xml version="1.0"?>\n<run><table size="2"/></run>'), /XML/],
    ['run.doc', compoundFile(), /text document/],
    ['run', compoundFile(), /another program/]
  ])('is named in %s, case %#, and not called damaged', async (name, file, reason) => {
    const message = await refusal(readAs(name, file))
    expect(message).toMatch(reason)
    expect(message).not.toContain('damaged')
  })
})

describe('a table that only looks like another format', () => {
  const ROWS = '1,4.5\n2,5.5\n3,6.5\n'

  it.each([
    ['run.spc', `x,y\n${ROWS}`],
    ['run.mat', `x,y\n${ROWS}`],
    ['run.json', `[Data]\nx,y\n${ROWS}`],
    ['run.par', `<Setup>\nName=a\n</Setup>\n<Data>\nx,y\n${ROWS}</Data>\n`],
    ['run.dat', `<Data>\nx,y\n${ROWS}</Data>\n`],
    [
      'run.txt',
      '<table><tr><td>x</td><td>y</td></tr><tr><td>1</td><td>4.5</td></tr><tr><td>2</td><td>5.5</td></tr><tr><td>3</td><td>6.5</td></tr></table>'
    ]
  ])('is read from %s', async (name, file) => {
    expect(columnsOf(await readAs(name, file)).y).toEqual([4.5, 5.5, 6.5])
  })

  it.each(['xlsx', 'xlsm', 'xlsb', 'ods'] as const)('is read as a workbook from the zip archive %s', async (type) => {
    const table = await read(
      workbook(
        {
          Data: [
            ['x', 'y'],
            [1, 2],
            [3, 4]
          ]
        },
        type
      )
    )
    expect(table.sheets).toEqual(['Data'])
  })
})
