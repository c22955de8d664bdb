import { InputError, messageOf } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import type { Project } from '@shared/project/project'
import { type Base64, projectFromJson, projectText } from '@shared/project/project-file'
import { readWholeFile, writeAtomically } from './disk'

const BASE64: Base64 = {
  encode: (values) => Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64'),
  decode(text) {
    const bytes = Buffer.from(text, 'base64')
    if (bytes.length % 8 !== 0 || text.length !== 4 * Math.ceil(bytes.length / 3))
      throw new InputError('The bytes of a column are incomplete.')
    return new Float64Array(new Uint8Array(bytes).buffer)
  }
}

/** Puts the file's name before the message of whatever `read` refuses. */
export function opening<T>(path: string, read: () => T): T {
  try {
    return read()
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Cannot open ${path}: ${error.message}`) : error
  }
}

export async function readText(path: string): Promise<string> {
  const bytes = await readWholeFile(path, LIMITS.textBytes)
  // Windows PowerShell writes UTF-16 when output is sent to a file.
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8').replace(/^\uFEFF/, '')
}

/** The schemas skip such a key, so that a parameter of that name would lose its settings unseen. */
function refuseReservedKey(key: string, value: unknown): unknown {
  if (key === '__proto__')
    throw new InputError(
      'it has settings for the name __proto__, which is reserved. Replace that name in a text editor.'
    )
  return value
}

export async function readJson(path: string): Promise<unknown> {
  const text = await readText(path)
  try {
    return opening(path, () => JSON.parse(text, text.includes('"__proto__"') ? refuseReservedKey : undefined))
  } catch (error) {
    if (error instanceof InputError) throw error
    const advice = path.endsWith('.fitwright')
      ? 'it is damaged or incomplete. Open a backup of it'
      : 'it is not valid JSON. Correct it'
    throw new InputError(`Cannot open ${path}: ${advice} (${messageOf(error).replace(/\s+/g, ' ').slice(0, 120)}).`)
  }
}

export function projectIn(json: unknown, path: string): Project {
  return opening(path, () => projectFromJson(json, BASE64))
}

export async function readProject(path: string): Promise<Project> {
  return projectIn(await readJson(path), path)
}

export async function saveProject(path: string, project: Project): Promise<void> {
  await writeAtomically(path, projectText(project, BASE64))
}
