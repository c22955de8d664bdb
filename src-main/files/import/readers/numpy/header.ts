/** The header of a .npy file, which is a Python literal. It is only ever read as data. */
import { z } from 'zod'
import { damaged } from '../../refusals'

/** A type such as "<f8", or the members of a record: each a name, a type and perhaps a shape. */
export type Descriptor = string | Member[]
type Member = [name: string | [title: string, name: string], type: Descriptor, shape?: number[]]

const shape = z.array(z.int().nonnegative())
const descriptor: z.ZodType<Descriptor> = z.lazy(() =>
  z.union([
    z.string(),
    z.array(z.tuple([z.union([z.string(), z.tuple([z.string(), z.string()])]), descriptor, shape.optional()]))
  ])
)
const headerSchema = z.object({ descr: descriptor, fortran_order: z.boolean(), shape })

const LONGEST = 2 ** 20
const TOKEN = /u?'((?:[^'\\]|\\.)*)'|u?"((?:[^"\\]|\\.)*)"|,\s*(?=[)\]}])|True|False|[()L]/g
const IN_JSON: Record<string, string> = { True: 'true', False: 'false', '(': '[', ')': ']' }

function asJson(literal: string): string {
  return literal.replace(TOKEN, (token, single?: string, double?: string) => {
    const text = single ?? double
    return text === undefined ? (IN_JSON[token] ?? '') : JSON.stringify(text.replace(/\\(['"\\])/g, '$1'))
  })
}

export function headerOf(bytes: Buffer): z.infer<typeof headerSchema> & { data: Buffer } {
  try {
    const version = bytes[6]
    const start = version === 1 ? 10 : 12
    const end = start + Math.min(LONGEST, version === 1 ? bytes.readUInt16LE(8) : bytes.readUInt32LE(8))
    const literal = bytes.toString(version > 2 ? 'utf8' : 'latin1', start, end)
    return { ...headerSchema.parse(JSON.parse(asJson(literal))), data: bytes.subarray(end) }
  } catch {
    return damaged()
  }
}
