/** A dataset as a variable, with what the conventions of NeXus and netCDF say about it in attributes. */
import type { Field, Variable } from '../arrays/variable'
import { isComplex, slotsOf, TypeClass } from './element'
import type { Attributes, Hdf5File } from './file'

export const GROUP_ATTRIBUTES = ['signal', 'axes']
const UNITS = ['units', 'unit', 'Units', 'Unit']
const UNCERTAINTIES = ['uncertainties', 'uncertainty']
const MISSING = ['_FillValue', 'missing_value']
const ATTRIBUTES = [
  ...UNITS,
  ...UNCERTAINTIES,
  ...MISSING,
  'signal',
  'axis',
  'CLASS',
  'NAME',
  'scale_factor',
  'add_offset',
  'scaling_factor'
]

/** netCDF marks empty cells with a number, and packs values as whole numbers with a scale. */
function unpacked(field: Field, attributes: Attributes): Field {
  const marks = MISSING.flatMap((name) => attributes.get(name) ?? [])
  const scale = Number(attributes.get('scale_factor')?.[0] ?? 1)
  const offset = Number(attributes.get('add_offset')?.[0] ?? 0)
  const remarks = field.remark ? [field.remark] : []
  if (scale !== 1 || offset !== 0) remarks.push(`was multiplied by its scale_factor ${scale}, and ${offset} was added.`)
  if (field.values.some((value) => marks.includes(value))) remarks.push('has cells marked as missing, which are empty.')
  const [other = 1] = attributes.get('scaling_factor') ?? []
  if (other !== 1) remarks.push(`has a scaling_factor of ${other}, which was not applied.`)
  if (remarks.length === 0) return field
  const values = field.values.map((value) => (marks.includes(value) ? NaN : value * scale + offset))
  return { ...field, values, remark: remarks.join(' It ') }
}

const axesOf = (group: Attributes): string[] =>
  (group.get('axes') ?? []).flatMap((names) => String(names).split(/[:,]/))

function roleOf(name: string, own: Attributes, group: Attributes): Variable['role'] {
  if (group.get('signal')?.[0] === name || Number(own.get('signal')?.[0]) === 1) return 'signal'
  return axesOf(group).includes(name) || own.has('axis') || own.get('CLASS')?.[0] === 'DIMENSION_SCALE'
    ? 'axis'
    : undefined
}

export function variableOf(file: Hdf5File, path: string[], group: Attributes): Variable | undefined {
  const place = `/${path.join('/')}`
  const name = path[path.length - 1]
  const metadata = file.metadataOf(place)
  const attributes = file.attributesOf(place, ATTRIBUTES)
  // netCDF keeps a dataset of zeros for a dimension that has no values.
  if (!metadata.shape || /not a netCDF variable/.test(String(attributes.get('NAME')))) return undefined
  file.checkDataset(place, metadata)
  const isRecord = (metadata.compound_type && !isComplex(metadata)) || metadata.array_type
  const role = roleOf(name, attributes, group)
  const stated = UNCERTAINTIES.flatMap((key) => attributes.get(key) ?? []).map(String)
  return {
    path,
    shape: metadata.shape,
    kind: isRecord ? 'records' : metadata.type === TypeClass.String ? 'words' : 'numbers',
    width: slotsOf(metadata).length,
    unit: UNITS.flatMap((key) => attributes.get(key) ?? []).find((unit) => typeof unit === 'string'),
    role,
    dimension: axesOf(group).indexOf(name),
    errorNames: [...stated, `${name}_errors`, ...(role === 'signal' ? ['errors'] : [])],
    fields: () => file.fieldsOf(place, metadata).map((field) => unpacked(field, attributes))
  }
}
