/** What concerns all the sheets of a file. */
import { InputError } from '@shared/input-error'
import type { Note } from '@shared/table/table'
import { listWords } from '@shared/words'
import type { Sheet, Unread } from '../reader'

const MOST_REASONS = 5

/** Adds the notes to every sheet, since any of them may be the one that is opened. */
export function withNotes(sheets: readonly Sheet[], notes: readonly Note[]): Sheet[] {
  return sheets.map((sheet) => ({
    ...sheet,
    contents: async () => {
      const contents = await sheet.contents()
      return { ...contents, notes: [...contents.notes, ...notes] }
    }
  }))
}

export const quoted = (names: readonly string[]): string => listWords(names.map((name) => `"${name}"`))

/** One note for each reason, so that a hundred pictures make one. */
export function unreadNotes(unread: readonly Unread[]): Note[] {
  const reasons = [...new Set(unread.map(({ reason }) => reason))].slice(0, MOST_REASONS)
  const namesWhere = (test: (reason: string) => boolean): string[] =>
    unread.filter(({ reason }) => test(reason)).map(({ name }) => name)
  const notes = reasons.map((reason) => {
    const names = namesWhere((other) => other === reason)
    return { message: `${quoted(names)} ${names.length > 1 ? 'were each' : 'was'} passed over: ${reason}` }
  })
  const rest = namesWhere((reason) => !reasons.includes(reason))
  return rest.length > 0 ? [...notes, { message: `Also passed over: ${quoted(rest)}.` }] : notes
}

export function refuseUnread({ name, reason }: Unread): never {
  throw new InputError(name ? `"${name}" in it cannot be read: ${reason}` : reason)
}

/** Names what was not read: in notes, or in the refusal if nothing else is left. */
export function withUnread(sheets: readonly Sheet[], unread: readonly Unread[]): Sheet[] {
  if (sheets.length === 0 && unread.length > 0) refuseUnread(unread[0])
  return withNotes(sheets, unreadNotes(unread)).map((sheet) => ({
    ...sheet,
    unreadPart: unread[0] ?? sheet.unreadPart
  }))
}

/** A sheet is chosen by its name, so no two may share one, and one among several needs one. */
export function withDistinctNames(sheets: readonly Sheet[]): Sheet[] {
  const taken = new Set<string>()
  return sheets.map((sheet, index) => {
    let name = sheet.name || (sheets.length > 1 ? `Table ${index + 1}` : '')
    while (taken.has(name)) name = `${name} (${index + 1})`
    taken.add(name)
    return { ...sheet, name }
  })
}
