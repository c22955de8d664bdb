/** POSIX tar archives: for each file a header block, and then its contents in whole blocks. */
import { damaged } from '../refusals'
import { type Member, sheetsOfMembers } from './archive/members'
import type { DataFile, ReadContext, Sheet } from './reader'

const BLOCK = 512
const SUM_AT = 148
const SUM_LENGTH = 8
const SPACE = 32

const textIn = (bytes: Buffer, from: number, length: number): string =>
  bytes.toString('utf8', from, from + length).split('\0')[0]

/** The sum counts its own place as spaces. */
function hasRightSum(header: Buffer): boolean {
  const sum = header.reduce((total, byte, at) => total + (at >= SUM_AT && at < SUM_AT + SUM_LENGTH ? SPACE : byte), 0)
  return sum === parseInt(textIn(header, SUM_AT, SUM_LENGTH), 8)
}

function nameIn(header: Buffer): string {
  const folder = header.toString('latin1', 257, 263) === 'ustar\0' ? textIn(header, 345, 155) : ''
  return (folder && `${folder}/`) + textIn(header, 0, 100)
}

export async function read({ bytes }: DataFile, context: ReadContext): Promise<Sheet[]> {
  if (!hasRightSum(bytes.subarray(0, BLOCK))) return []
  const members: Member[] = []
  // A name too long for the header comes as an entry of its own, just before.
  let longName: string | undefined
  let at = 0
  while (at < bytes.length && bytes[at] !== 0) {
    const header = bytes.subarray(at, at + BLOCK)
    const size = parseInt(textIn(header, 124, 12), 8)
    const data = bytes.subarray(at + BLOCK, at + BLOCK + size)
    if (!hasRightSum(header) || data.length !== size) damaged()
    const kind = textIn(header, 156, 1)
    if (kind === '0' || kind === '')
      members.push({ name: (longName ?? nameIn(header)).replace(/^\.\//, ''), unpack: () => data })
    if (kind === 'L') longName = textIn(data, 0, 4096)
    else longName = kind === 'x' ? /^\d+ path=(.*)$/m.exec(textIn(data, 0, 4096))?.[1] : undefined
    at += BLOCK * (1 + Math.ceil(size / BLOCK))
  }
  return sheetsOfMembers(members, context)
}
