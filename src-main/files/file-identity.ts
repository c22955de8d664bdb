import { realpathSync, statSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'

/** Where nearly all disks ignore case and the way an accent is written. */
const foldsNames = (): boolean => process.platform === 'win32' || process.platform === 'darwin'

function numberOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true })
    // Some network disks give every file the number 0.
    return ino === 0n ? folded(realpathSync.native(path)) : `${dev} ${ino}`
  } catch {
    return undefined
  }
}

function folded(name: string): string {
  return foldsNames() ? name.normalize('NFC').toLowerCase() : name
}

/**
 * Equal for two paths to one file. Paths cannot tell: Data.csv and data.csv may be one file, and `realpathSync` keeps
 * the case that it is given. A file that does not exist yet is known by its folder and its name.
 */
export function identityOf(path: string): string {
  const whole = resolve(path)
  const folder = dirname(whole)
  return numberOf(whole) ?? (folder === whole ? folded(whole) : `${identityOf(folder)}/${folded(basename(whole))}`)
}
