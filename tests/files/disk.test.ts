import { existsSync } from 'node:fs'
import * as fs from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { readWholeFile, writeAtomically } from '@main/files/disk'
import { InputError } from '@shared/input-error'

// Permissions do not stop root, and only Windows locks files, so those failures are injected.
vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof fs>()
  return {
    ...real,
    access: vi.fn(real.access),
    mkdir: vi.fn(real.mkdir),
    open: vi.fn(real.open),
    rename: vi.fn(real.rename),
    readFile: vi.fn(real.readFile)
  }
})

const failure = (code: string) => Object.assign(new Error(code), { code })
let folder: string
let path: string

beforeEach(async () => {
  folder = await fs.mkdtemp(join(tmpdir(), 'fitwright-'))
  path = join(folder, 'data.csv')
  await fs.writeFile(path, 'old')
})
afterEach(() => fs.rm(folder, { recursive: true }))

async function expectOldFileKept(writing: Promise<void>, reason: RegExp) {
  await expect(writing).rejects.toThrow(InputError)
  await expect(writing).rejects.toThrow(`Cannot write ${path}: `)
  await expect(writing).rejects.toThrow(reason)
  expect(await fs.readFile(path, 'utf8')).toBe('old')
  expect(await fs.readdir(folder)).toEqual(['data.csv'])
}

describe('writing a file', () => {
  it('replaces the old one and leaves nothing beside it', async () => {
    await writeAtomically(path, ['n', Buffer.from('ew')])
    expect(await fs.readFile(path, 'utf8')).toBe('new')
    expect(await fs.readdir(folder)).toEqual(['data.csv'])
  })

  it('creates missing folders', async () => {
    await writeAtomically(join(folder, 'a', 'b', 'c.txt'), 'new')
    expect(await fs.readFile(join(folder, 'a', 'b', 'c.txt'), 'utf8')).toBe('new')
  })

  it.skipIf(process.platform === 'win32')('writes through a link, and keeps the permissions', async () => {
    await fs.chmod(path, 0o666)
    await fs.symlink(path, join(folder, 'link'))
    await writeAtomically(join(folder, 'link'), 'new')
    expect(await fs.readFile(path, 'utf8')).toBe('new')
    expect((await fs.stat(path)).mode & 0o777).toBe(0o666)
  })

  it('keeps the old one when the disk fills half-way', async () => {
    function* contents() {
      yield 'half'
      throw failure('ENOSPC')
    }
    await expectOldFileKept(writeAtomically(path, contents()), /disk is full/)
  })

  it.each([
    ['the folder is read-only', 'open', 'EACCES', /permission was denied/],
    ['the disk is read-only', 'open', 'EROFS', /read-only/],
    ['the file is read-only', 'access', 'EACCES', /permission was denied/]
  ] as const)('keeps the old one when %s', async (_, step, code, reason) => {
    vi.mocked(fs[step]).mockRejectedValueOnce(failure(code))
    await expectOldFileKept(writeAtomically(path, 'new'), reason)
  })

  it.each(['EBUSY', 'EPERM'])('keeps the old one when it stays locked, with %s', async (code) => {
    vi.mocked(fs.rename).mockRejectedValue(failure(code))
    onTestFinished(() => void vi.mocked(fs.rename).mockReset())
    await expectOldFileKept(writeAtomically(path, 'new'), /holds it open/)
  })

  it.each(['EBUSY', 'EPERM', 'EACCES'])('waits for a brief lock, with %s', async (code) => {
    for (let n = 0; n < 3; n++) vi.mocked(fs.rename).mockRejectedValueOnce(failure(code))
    await writeAtomically(path, 'new')
    expect(await fs.readFile(path, 'utf8')).toBe('new')
  })

  it('does not make a folder that exists, which Windows refuses for the root of a drive', async () => {
    vi.mocked(fs.mkdir).mockRejectedValue(failure('EPERM'))
    onTestFinished(() => void vi.mocked(fs.mkdir).mockReset())
    await writeAtomically(join(folder, 'new.txt'), 'new')
    expect(await fs.readFile(join(folder, 'new.txt'), 'utf8')).toBe('new')
  })

  it.runIf(existsSync('/dev/full'))('explains a device that is really full', async () => {
    await expect(writeAtomically('/dev/full', 'new')).rejects.toThrow(/disk is full/)
  })

  it('explains a path that is a folder, or leads through a file', async () => {
    await expect(writeAtomically(folder, 'new')).rejects.toThrow(/it is a folder/)
    await expect(writeAtomically(join(path, 'a.txt'), 'new')).rejects.toThrow(/not a folder/)
  })
})

describe('reading a file', () => {
  it('allows the limit, and not a byte more', async () => {
    expect(String(await readWholeFile(path, 3))).toBe('old')
    await expect(readWholeFile(path, 2)).rejects.toThrow(/limit/)
  })

  it('explains a missing file, a folder and a lock', async () => {
    await expect(readWholeFile(join(folder, 'other'), 1e6)).rejects.toThrow(/no such file/)
    await expect(readWholeFile(folder, 1e6)).rejects.toThrow(/it is a folder/)
    vi.mocked(fs.readFile).mockRejectedValueOnce(failure('EBUSY'))
    await expect(readWholeFile(path, 1e6)).rejects.toThrow(/holds it open/)
  })
})
