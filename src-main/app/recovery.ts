import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import type { Project } from '@shared/project/project'
import { renamePatiently, writeAtomically } from '../files/disk'
import type { UtilityHost } from './utility-host'

/** A copy of unsaved work, which a start after a crash finds. */
export class Recovery {
  private readonly copy: string
  private readonly origin: string
  private isWanted = false

  constructor(
    folder: string,
    private readonly files: UtilityHost
  ) {
    this.copy = join(folder, 'recovery.fitwright')
    this.origin = join(folder, 'recovery-origin.txt')
  }

  /** `path` is where the project itself was last saved. */
  async save(project: Project, path = ''): Promise<void> {
    this.isWanted = true
    await writeAtomically(this.origin, path)
    await this.files.ask('project:save', { path: this.copy, project })
    if (!this.isWanted) this.remove()
  }

  async load(): Promise<{ project: Project; path?: string } | undefined> {
    if (!existsSync(this.copy)) return undefined
    try {
      const project = await this.files.ask('project:open', { path: this.copy })
      this.isWanted = true
      return { project, path: (existsSync(this.origin) && readFileSync(this.origin, 'utf8')) || undefined }
    } catch {
      await renamePatiently(this.copy, `${this.copy}.unread`)
      return undefined
    }
  }

  /** The work is saved, or the user gave it up. */
  clear(): void {
    if (this.isWanted) this.remove()
    this.isWanted = false
  }

  private remove(): void {
    for (const path of [this.copy, this.origin]) rmSync(path, { force: true })
  }
}
