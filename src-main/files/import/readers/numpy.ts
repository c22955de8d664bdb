/** NumPy's .npy, which is one array after a header, and .npz, which is a zip archive of such files. */
import { InputError } from '@shared/input-error'
import { damaged } from '../refusals'
import type { Member } from './archive/members'
import { sheetsOfArrays } from './arrays/sheets'
import { Inventory, lengthOf, type Variable } from './arrays/variable'
import { elementOf } from './numpy/element'
import { headerOf } from './numpy/header'
import type { DataFile, ReadContext, Sheet } from './reader'

const MAGIC = '\x93NUMPY'

function variableOf(name: string, bytes: Buffer): Variable {
  const { descr, fortran_order: isColumnMajor, shape, data } = headerOf(bytes)
  const { size, slots } = elementOf(descr)
  const count = lengthOf(shape)
  if (!(count * size <= data.length)) damaged()
  if (data.toString('latin1', count * size, count * size + MAGIC.length) === MAGIC)
    throw new InputError('it holds several arrays one after the other. Save them together with np.savez instead.')
  return {
    path: [name],
    shape,
    isColumnMajor,
    kind: typeof descr !== 'string' ? 'records' : /[SU]/.test(descr) ? 'words' : 'numbers',
    width: slots.length,
    fields: () => slots.map(({ offset, read }) => read(data, { offset, stride: size, count }))
  }
}

export function readArrays(members: readonly Member[], { options }: ReadContext): Sheet[] {
  const has = (wanted: string): boolean => members.some(({ name }) => name === `${wanted}.npy`)
  if (['format', 'shape', 'data'].every(has) && ['indptr', 'row', 'offsets'].some(has))
    throw new InputError('it is a sparse matrix from SciPy. Save its .toarray() with np.save instead.')
  const inventory = new Inventory()
  for (const member of members) {
    const name = member.name.replace(/\.npy$/, '')
    inventory.visit([name])
    inventory.add([name], () => variableOf(name, member.unpack()))
  }
  return sheetsOfArrays(inventory, options)
}

export function read({ bytes }: DataFile, context: ReadContext): Sheet[] {
  return readArrays([{ name: '', unpack: () => bytes }], context)
}
