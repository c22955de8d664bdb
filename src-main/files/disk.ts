import { randomBytes } from 'node:crypto'
import { access, constants, mkdir, open, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { InputError, messageOf } from '@shared/input-error'

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file. Check its name and folder',
  ENOTDIR: 'a part of its path is not a folder. Check the path',
  EEXIST: 'a part of its path is a file, not a folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission was denied. Choose another file or folder, or change its permissions',
  EPERM: 'permission was denied, or another program such as Excel holds it open. Close it there, or choose another',
  EBUSY: 'another program such as Excel holds it open. Close it there and try again',
  EROFS: 'the disk is read-only. Choose another folder',
  ENOSPC: 'the disk is full. Free some space, or choose another disk',
  EDQUOT: 'your disk quota is used up. Free some space, or choose another disk',
  EFBIG: 'it is larger than this disk allows. Choose another disk',
  ENAMETOOLONG: 'its name is too long. Shorten it'
}

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : ''
}

export function explainDiskError(error: unknown, action: 'open' | 'write', path: string): InputError {
  return error instanceof InputError
    ? error
    : new InputError(`Cannot ${action} ${path}: ${REASONS[errorCode(error)] ?? messageOf(error)}.`)
}

export async function readWholeFile(path: string, mostBytes: number): Promise<Buffer> {
  try {
    if ((await stat(path)).size > mostBytes)
      throw new InputError(
        `Cannot open ${path}: it is larger than ${mostBytes / 2 ** 20} MB, which is the limit. Split it, or keep fewer rows.`
      )
    return await readFile(path)
  } catch (error) {
    throw explainDiskError(error, 'open', path)
  }
}

export type Contents = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>

/** On Windows, `mkdir` throws on the root of a drive, even with `recursive`. */
async function ensureFolder(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined)
  if (!existing?.isDirectory()) await mkdir(path, { recursive: true })
}

/** Virus scanners, indexers and cloud folders hold a new file for a moment. The waits, in ms, add up to 2.5 s. */
const RENAME_WAITS = [10, 20, 40, 80, 160, 320, 640, 1280]
const LOCK_CODES = ['EPERM', 'EBUSY', 'EACCES']

export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const wait of RENAME_WAITS) {
    try {
      return await rename(from, to)
    } catch (error) {
      if (!LOCK_CODES.includes(errorCode(error))) throw error
      await setTimeout(wait)
    }
  }
  await rename(from, to)
}

/** Writes beside the target and renames, so that the old file stays whole whatever goes wrong. Creates folders. */
export async function writeAtomically(path: string, contents: Contents): Promise<void> {
  const target = await realpath(path).catch(() => path)
  const temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${randomBytes(4).toString('hex')}.tmp`)
  try {
    const existing = await stat(target).catch(() => undefined)
    // Renaming would replace a read-only file, or a device such as /dev/stdout.
    if (existing) await access(target, constants.W_OK)
    if (existing && !existing.isFile()) return await writeFile(target, contents)
    await ensureFolder(dirname(target))
    const file = await open(temporary, 'wx', existing?.mode)
    try {
      // The umask has narrowed the mode, which would lock others out of a shared file. Some disks have no modes.
      if (existing) await file.chmod(existing.mode).catch(() => undefined)
      await writeFile(file, contents)
      await file.sync()
    } finally {
      await file.close()
    }
    await renamePatiently(temporary, target)
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined)
    throw explainDiskError(error, 'write', path)
  }
}
