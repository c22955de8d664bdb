import { dirname, extname, isAbsolute, resolve } from 'node:path'
import type { Access } from '@shared/contract/access'
import { InputError } from '@shared/input-error'

/** The files that the user chose: in a dialog, by a drop, on the command line, or from the recent ones. */
export class Grants {
  private readonly granted: Record<Access, Set<string>> = { read: new Set(), write: new Set(), folder: new Set() }

  allow(access: Access, path: string): string {
    const whole = resolve(path)
    this.granted[access].add(whole)
    // A project that was opened may be saved again; a data file is never written.
    if (extname(whole).toLowerCase() === '.fitwright' && access !== 'folder')
      for (const other of ['read', 'write'] as const) this.granted[other].add(whole)
    return whole
  }

  /** A chosen folder grants the files directly in it. */
  allows(access: Access, path: string): boolean {
    const whole = resolve(path)
    return (
      isAbsolute(path) &&
      (this.granted[access].has(whole) || (access !== 'folder' && this.granted.folder.has(dirname(whole))))
    )
  }

  require(access: Access, path: string): void {
    if (!this.allows(access, path))
      throw new InputError(
        `Fitwright may ${access === 'read' ? 'read' : 'write'} only files that you chose, and ${path} is not one of them.`
      )
  }
}
