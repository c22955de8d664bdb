import { InputError, messageOf } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import type { Project } from '@shared/project/project'
import { type Base64, projectFromJson, projectPieces } from '@shared/project/project-file'
import { readWholeFile, writeAtomically } from './disk'
import { parseLargeJson } from './large-json'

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

/** UTF-8 with no byte-order mark. Windows PowerShell writes UTF-16 when output is sent to a file. */
function inUtf8(bytes: Buffer): Buffer {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return Buffer.from(bytes.toString('utf16le', 2))
  return bytes.toString('utf8', 0, 3) === '\uFEFF' ? bytes.subarray(3) : bytes
}

export async function readText(path: string): Promise<string> {
  return inUtf8(await readWholeFile(path, LIMITS.textBytes)).toString()
}

/** The schemas skip such a key, so that a parameter of that name would lose its settings unseen. */
function refuseReservedKey(key: string, value: unknown): unknown {
  if (key === '__proto__')
    throw new InputError(
      'it has settings for the name __proto__, which is reserved. Replace that name in a text editor.'
    )
  return value
}

const parseJson = (text: string): unknown =>
  JSON.parse(text, text.includes('"__proto__"') ? refuseReservedKey : undefined)

export async function readJson(path: string): Promise<unknown> {
  const bytes = await readWholeFile(path, LIMITS.projectBytes)
  try {
    return opening(path, () => parseLargeJson(inUtf8(bytes), parseJson))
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
  await writeAtomically(path, projectPieces(project, BASE64))
}
