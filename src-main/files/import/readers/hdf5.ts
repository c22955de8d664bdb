/** HDF5, which NeXus, netCDF 4 and MATLAB 7.3 are made of too. */
import { sheetsOfArrays } from './arrays/sheets'
import { Inventory } from './arrays/variable'
import { GROUP_ATTRIBUTES, variableOf } from './hdf5/dataset'
import { Hdf5File } from './hdf5/file'
import { valueAt } from './hdf5/matlab'
import { addValue } from './matlab/values'
import type { DataFile, ReadContext, Sheet } from './reader'

/** Links can lead to a group twice, or back to the one that holds them, so `seen` keeps the addresses. */
function addGroup(file: Hdf5File, path: string[], inventory: Inventory, seen: Set<string>): void {
  const place = `/${path.join('/')}`
  const address = file.addressOf(place)
  if (seen.has(address)) return
  seen.add(address)
  const attributes = file.attributesOf(place, GROUP_ATTRIBUTES)
  for (const name of file.namesIn(place)) {
    const inner = [...path, name]
    inventory.visit(inner)
    const kind = file.kindOf(`/${inner.join('/')}`)
    if (kind === 'group') addGroup(file, inner, inventory, seen)
    if (kind === 'dataset') inventory.add(inner, () => variableOf(file, inner, attributes))
    if (kind === 'link')
      inventory.passOver(inner, 'it is a link that leads out of this file. Open the file that it names.')
  }
}

/** The groups #refs# and #subsystem# hold what the variables point to. */
function addWorkspace(file: Hdf5File, inventory: Inventory): void {
  for (const name of file.namesIn('/'))
    if (!name.startsWith('#')) addValue(inventory, [name], valueAt(file, [name], `/${name}`, inventory))
}

export async function read({ bytes }: DataFile, { options, allowance }: ReadContext): Promise<Sheet[]> {
  allowance.admit('HDF5')
  const file = await Hdf5File.open(bytes)
  const inventory = new Inventory()
  const isMatlab = bytes.toString('latin1', 0, 6) === 'MATLAB'
  file.guarded(() => (isMatlab ? addWorkspace(file, inventory) : addGroup(file, [], inventory, new Set())))
  return sheetsOfArrays(inventory, options)
}
