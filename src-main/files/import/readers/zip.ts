/** Zip archives, and the formats that are zip archives inside. */
import { sheetsOfMembers } from './archive/members'
import { zipEntries } from './archive/zip-entries'
import type { DataFile, ReadContext, Sheet } from './reader'
import { refuseUnreadArchive } from './unread-formats'

const WORKBOOK_PART = /^\/?(xl\/workbook[^/]*\.(xml|bin)|content\.xml|Index\/Document\.iwa|Index\.zip)$/i

export async function read(file: DataFile, context: ReadContext): Promise<Sheet[]> {
  const entries = zipEntries(file.bytes)
  refuseUnreadArchive(file.name, entries)
  if (entries.some(({ name }) => WORKBOOK_PART.test(name))) return []
  const members = entries.map(({ name, size, unpack }) => ({
    name,
    unpack: (): Buffer => {
      context.allowance.spend(size)
      return unpack()
    }
  }))
  const isNumPy = members.length > 0 && members.every(({ name }) => /^[^/]*\.npy$/.test(name))
  if (!isNumPy) return sheetsOfMembers(members, context)
  const { readArrays } = await import('./numpy')
  return readArrays(members, context)
}
