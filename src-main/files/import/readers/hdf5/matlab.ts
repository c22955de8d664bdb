/** How MATLAB 7.3 keeps its values in HDF5: dimensions in reverse, structs as groups, and cells as references. */
import { InputError } from '@shared/input-error'
import type { Inventory } from '../arrays/variable'
import { EMPTY, numbersOf, objectOf, SPARSE, type Value, wordsOf } from '../matlab/values'
import { slotsOf, TypeClass } from './element'
import type { Hdf5File } from './file'

const ATTRIBUTES = ['MATLAB_class', 'MATLAB_empty', 'MATLAB_sparse', 'MATLAB_object_decode']

function structsAt(file: Hdf5File, path: string[], place: string, inventory: Inventory): Value {
  let shape = [1, 1]
  const fields = new Map<string, Value[]>()
  for (const name of file.namesIn(place)) {
    const value = valueAt(file, [...path, name], `${place}/${name}`, inventory)
    // In an array of structs, a field is a list of references that has no class of its own.
    const isList = value.type === 'cells' && !file.attributesOf(`${place}/${name}`, ATTRIBUTES).has('MATLAB_class')
    if (isList) shape = value.shape
    fields.set(name, isList ? value.items : [value])
  }
  return { type: 'structs', shape, fields }
}

function datasetAt(file: Hdf5File, path: string[], place: string, inventory: Inventory, className: string): Value {
  const metadata = file.metadataOf(place)
  const shape = [...(metadata.shape ?? [0])].reverse()
  if (metadata.type === TypeClass.Reference) {
    const items = file.targetsOf(place, metadata).map((target) => valueAt(file, [...path, ''], target, inventory))
    return { type: 'cells', shape, items }
  }
  try {
    file.checkDataset(place, metadata)
    if (className !== 'char') return numbersOf(shape, slotsOf(metadata).length, () => file.fieldsOf(place, metadata))
    return wordsOf(shape, () =>
      Array.from(file.fieldsOf(place, metadata)[0].values, (code) => String.fromCharCode(code))
    )
  } catch (error) {
    if (error instanceof InputError) return { type: 'unread', reason: error.message }
    throw error
  }
}

export function valueAt(file: Hdf5File, path: string[], place: string, inventory: Inventory): Value {
  inventory.visit(path)
  const attributes = file.attributesOf(place, ATTRIBUTES)
  const className = String(attributes.get('MATLAB_class')?.[0] ?? '')
  if (attributes.has('MATLAB_sparse')) return SPARSE
  if (attributes.has('MATLAB_object_decode')) return objectOf(className)
  if (attributes.get('MATLAB_empty')?.[0]) return EMPTY
  return file.kindOf(place) === 'group'
    ? structsAt(file, path, place, inventory)
    : datasetAt(file, path, place, inventory, className)
}
