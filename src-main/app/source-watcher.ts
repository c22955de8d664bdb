import { unwatchFile, watchFile } from 'node:fs'

const INTERVAL = 1000

/** Tells when a table's source changes on disk. It polls, since Excel saves by replacing the file. */
export class SourceWatcher {
  private watched = new Set<string>()

  constructor(private readonly onChange: (path: string) => void) {}

  watch(paths: readonly string[]): void {
    for (const path of this.watched) if (!paths.includes(path)) unwatchFile(path)
    for (const path of new Set(paths.filter((other) => !this.watched.has(other)))) {
      watchFile(path, { interval: INTERVAL, persistent: false }, (now, before) => {
        if (now.size > 0 && (now.mtimeMs !== before.mtimeMs || now.size !== before.size)) this.onChange(path)
      })
    }
    this.watched = new Set(paths)
  }
}
