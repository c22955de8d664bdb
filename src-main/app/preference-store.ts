import { copyFileSync, existsSync, readFileSync } from 'node:fs'
import { type StoredPreferences, storedPreferencesSchema } from '@shared/contract/preferences'
import { writeAtomically } from '../files/disk'

/** The user's settings, saved models and styles, and recent files. */
export class PreferenceStore {
  current: StoredPreferences
  private writing: Promise<void> = Promise.resolve()

  constructor(private readonly path: string) {
    let stored: unknown = {}
    try {
      stored = JSON.parse(readFileSync(path, 'utf8'))
    } catch {
      // Not there yet, or unreadable: the defaults apply.
    }
    this.current = storedPreferencesSchema.safeParse(stored).data ?? storedPreferencesSchema.parse({})
    // What this version cannot read is kept aside before the first change overwrites it.
    const isWhole =
      JSON.stringify(this.current).length >= JSON.stringify(stored).length && JSON.stringify(stored) !== '{}'
    if (!isWhole && existsSync(path)) copyFileSync(path, `${path}.unread`)
  }

  change(change: Partial<StoredPreferences>): Promise<void> {
    this.current = { ...this.current, ...change }
    const written = this.writing.then(() => writeAtomically(this.path, JSON.stringify(this.current, null, 2)))
    this.writing = written.catch(() => undefined)
    return written
  }

  /** For what the user did not ask to keep, where a full disk is no reason to interrupt them. */
  note(change: Partial<StoredPreferences>): void {
    this.change(change).catch(() => undefined)
  }

  /** Resolves once every change is on the disk. */
  get written(): Promise<void> {
    return this.writing
  }
}
