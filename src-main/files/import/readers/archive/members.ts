/** Opens the files in an archive, each as its own format. */
import { InputError } from '@shared/input-error'
import { withUnread } from '../common/sheets'
import type { ReadContext, Sheet, Unread } from '../reader'

export interface Member {
  name: string
  unpack(): Buffer
}

/** Folders, and what macOS and Windows put into them. */
const CLUTTER = /\/$|(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/i

async function sheetsOfMember({ name, unpack }: Member, context: ReadContext): Promise<Sheet[]> {
  context.allowance.admit('any')
  const sheets = await context.open({ name, bytes: unpack() })
  return sheets.map((sheet) => ({ ...sheet, name: sheets.length > 1 ? `${name}: ${sheet.name}` : name }))
}

export async function sheetsOfMembers(members: readonly Member[], context: ReadContext): Promise<Sheet[]> {
  const files = members.filter(({ name }) => !CLUTTER.test(name))
  if (files.length === 0) throw new InputError('it is an archive with no files in it. Pack it again.')
  const sheets: Sheet[][] = []
  const unread: Unread[] = []
  for (const member of files) {
    try {
      sheets.push(await sheetsOfMember(member, context))
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      unread.push({ name: member.name, reason: error.message })
    }
  }
  return withUnread(sheets.flat(), unread)
}
