import { beforeEach, describe, expect, it } from 'vitest'
import { columnsOf, notesOf, read, refusal, withRemedy } from '../support'
import { errorsOf, HAS_PYTHON, NO_PYTHON, survivesDamage, valuesOf, writtenByPython } from './support'

const TYPES = ['i1', 'u1', 'i2', 'u2', 'i4', 'u4', 'i8', 'u8', 'f2', 'f4', 'f8'].flatMap((type) => [
  `<${type}`,
  `>${type}`
])
const TABLE = [
  [1, 2, 3],
  [40, 50, 60]
]

const files = writtenByPython(`
import h5py, scipy.io, scipy.sparse
table = np.array(${JSON.stringify(TABLE)}).T
t, y = table.T.astype(float)
for type in ${JSON.stringify(TYPES)}:
    np.save(file('npy C' + type), np.ascontiguousarray(table, type))
    np.save(file('npy F' + type), np.asfortranarray(table, type))
np.save(file('halves'), np.array([-1.5, 2.0**-24, 65504], 'f2'))
np.save(file('long doubles'), np.array([-1.5, 0, 1e300], np.longdouble))
np.save(file('complex'), t + 1j * y)
np.save(file('rows'), np.array([t, y]))
np.save(file('stack'), np.array([table, 2 * table]))
np.save(file('deep stack'), np.zeros((101, 2, 2)))
np.save(file('pickle'), np.array([{}, 1], object))
np.save(file('twice'), t)
np.save(file('twice'), y)
np.save(file('dates'), np.array(['2024-03-01T00:00:00.000000001', 'NaT', '2024-03-01T00:00:02'], 'M8[ns]'))
record = np.dtype([('n', 'u1'), ("it's (V)", '>f8'), ('name', 'U2'), ('at', 'i2', (2,))], align=True)
np.save(file('records'), np.array([(1, 0.5, 'µa', (3, 4)), (2, 1.5, 'b', (5, 6))], record))
np.savez_compressed(file('npz'), y=y, t=t, gain=2.5, other=[7, 8], notes=np.array([{}], object))
np.savez(file('npz with names'), data=table, columns=['t', 'y'])
scipy.sparse.save_npz(file('sparse npz'), scipy.sparse.csr_matrix(table))

for name, options in {'plain': {}, 'compressed': {'do_compression': True}, 'level 4': {'format': '4'}}.items():
    scipy.io.savemat(file(name), {'signal': y, 'time': t.astype('i2'), 'z': t + 1j * y, 'title': 'run'}, **options)
scipy.io.savemat(file('nested'), {
    'run': {'table': table, 'gain': 2.5},
    'cells': np.array([t, y[:2]], object),
    'points': np.array([(1.0, 4.0), (2.0, 5.0)], [('x', 'O'), ('y', 'O')]),
    'links': scipy.sparse.eye(3)})

with h5py.File(file('types'), 'w', libver='latest') as f:
    for type in ${JSON.stringify(TYPES)}:
        f.create_dataset(type, data=table.astype(type), compression='gzip', shuffle=True, fletcher32=True)
with h5py.File(file('orders'), 'w') as f:
    for n, type in enumerate(['>f8', '<f8', 'i1', 'S2', h5py.string_dtype()]):
        f[f'r{n}'] = np.array([(1, '7'), (2, '8')], [('n', '>i4'), ('v', type)])
with h5py.File(file('nexus'), 'w', userblock_size=1024) as f:
    f['entry/log'] = np.arange(50)
    data = f.create_group('entry/data')
    data.attrs.update(signal='counts', axes=['width'])
    data.update(counts=y, errors=t / 2, a=t, width=[3, 1, 2])
    data['width'].attrs['units'] = 'µm'
    data['up'] = f['entry']
    data['far'] = h5py.ExternalLink('other.h5', '/')
    data['lost'] = h5py.SoftLink('/nowhere')
with h5py.File(file('mixed'), 'w') as f:
    f['records'] = np.array([(1, 0.5, b'a'), (2, 1.5, b'b')], [('n', '>i4'), ('v', 'f8'), ('name', 'S3')])
    f['z'] = np.array([1 + 2j] * 5)
    f['packed'] = np.array([10, -99, 30], 'i2')
    f['packed'].attrs.update(scale_factor=0.5, add_offset=1.0, _FillValue=np.int16(-99))
    f.create_dataset('lzf', data=np.zeros(100), compression='lzf')
    f.create_dataset('huge', (10**6, 10**6), 'f8', chunks=(10, 10))
    layout = h5py.VirtualLayout((4,), 'f8')
    layout[:] = h5py.VirtualSource('other.h5', 'y', (4,))
    f.create_virtual_dataset('virtual', layout)
with h5py.File(file('7.3'), 'w', userblock_size=512) as f:
    f['square'] = np.array([[1.0, 2], [3, 4]]).T
    f['#refs#/a'] = [y]
    f['cells'] = np.array([[f['#refs#/a'].ref]], h5py.ref_dtype)
    f['T'] = np.zeros((6, 1), 'u4')
    f['T'].attrs.update(MATLAB_class=np.bytes_('table'), MATLAB_object_decode=3)
file('7.3').getbuffer()[:19] = b'MATLAB 7.3 MAT-file'
`)

describe('arrays', () => {
  beforeEach(({ skip }) => skip(!HAS_PYTHON, NO_PYTHON))

  describe('from NumPy', () => {
    it.for(TYPES)('are read as %s in either order', async (type) => {
      expect(valuesOf(await read(files[`npy C${type}`]))).toEqual(TABLE)
      expect(valuesOf(await read(files[`npy F${type}`]))).toEqual(TABLE)
    })

    it('keep the extremes of short and long floats', async () => {
      expect(valuesOf(await read(files.halves))).toEqual([[-1.5, 2 ** -24, 65504]])
      expect(valuesOf(await read(files['long doubles']))).toEqual([[-1.5, 0, 1e300]])
    })

    it('split complex numbers', async () => {
      expect(columnsOf(await read(files.complex))).toEqual({ Re: TABLE[0], Im: TABLE[1] })
    })

    it('are turned if they lie in rows, which can be undone', async () => {
      expect(valuesOf(await read(files.rows))).toEqual(TABLE)
      expect(valuesOf(await withRemedy(files.rows, /rows were read as columns/))[0]).toEqual([1, 40])
    })

    it('give a sheet for each slice', async () => {
      expect(valuesOf(await read(files.stack, { sheet: 'slice 2 of 2' }))[1]).toEqual([80, 100, 120])
    })

    it('count dates from the first, to the nanosecond', async () => {
      expect(Object.values(columnsOf(await read(files.dates)))).toEqual([[0, null, 1.999999999]])
    })

    it('give a column for each member of a record', async () => {
      const table = await read(files.records)
      expect(columnsOf(table)).toMatchObject({ n: [1, 2], "it's [V]": [0.5, 1.5], 'at 1': [3, 5], 'at 2': [4, 6] })
      expect(table.columns[2].text).toEqual({ 0: 'µa', 1: 'b' })
    })

    it('are joined if equally long, and the others are accounted for', async () => {
      const table = await read(files.npz)
      expect(Object.entries(columnsOf(table))).toEqual([
        ['y', TABLE[1]],
        ['t', TABLE[0]]
      ])
      expect(notesOf(table)).toMatch(/gain = 2.5[^]*"notes" was passed over: it holds pickled[^]*"other" holds a table/)
    })

    it('take their names from a list beside them', async () => {
      expect(columnsOf(await read(files['npz with names']))).toEqual({ t: TABLE[0], y: TABLE[1] })
    })

    it.for([
      ['pickle', /pickled/],
      ['twice', /several arrays/],
      ['deep stack', /101 × 2 × 2.*slice/],
      ['sparse npz', /sparse/]
    ] as const)('are refused as %s', async ([name, reason]) => {
      expect(await refusal(read(files[name]))).toMatch(reason)
    })

    it('are refused when cut short', async () => {
      expect(await refusal(read(files.rows.subarray(0, -1)))).toMatch(/damaged/)
    })
  })

  describe('from MATLAB', () => {
    it.for(['plain', 'compressed', 'level 4'])('are read from a %s file, with time first', async (name) => {
      expect(Object.entries(columnsOf(await read(files[name])))).toEqual([
        ['time', TABLE[0]],
        ['signal', TABLE[1]],
        ['Re z', TABLE[0]],
        ['Im z', TABLE[1]]
      ])
    })

    it('are found in structs and cells', async () => {
      const table = await read(files.nested)
      expect(columnsOf(table)).toEqual({ 'table 1': TABLE[0], 'table 2': TABLE[1] })
      expect(notesOf(table)).toMatch(/run\/gain = 2.5[^]*"links" was passed over: it is a sparse/)
      expect(valuesOf(await read(files.nested, { sheet: 'cells{2}' }))).toEqual([[40, 50]])
      expect(columnsOf(await read(files.nested, { sheet: 'points/x, y' }))).toEqual({ x: [1, 2], y: [4, 5] })
    })

    it('are read from a big-endian file', async () => {
      // A matrix of 56 bytes: class double, 2 × 1, the name "x", and 7 and -2 as 16-bit integers.
      const words = '0000000e 00000030 00000006 00000008 00000006 00000000 00000005 00000008 00000002 00000001'
      const matrix = Buffer.from(`${words} 00010001 78000000 00040003 0007fffe`.replaceAll(' ', ''), 'hex')
      const header = Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\x01\0MI`)
      expect(columnsOf(await read(Buffer.concat([header, matrix])))).toEqual({ x: [7, -2] })
    })

    it('have their dimensions reversed in version 7.3', async () => {
      const table = await read(files['7.3'], { sheet: 'square' })
      expect(columnsOf(table)).toEqual({ 'square 1': [1, 3], 'square 2': [2, 4] })
      expect(notesOf(table)).toMatch(/"T" was passed over: .*writetable/)
      expect(valuesOf(await read(files['7.3'], { sheet: 'cells{1}' }))).toEqual([TABLE[1]])
    })
  })

  describe('in HDF5', () => {
    it('are read in every type and byte order', async () => {
      for (const sheet of TYPES) expect(valuesOf(await read(files.types, { sheet })), sheet).toEqual(TABLE)
    })

    it('are read as records whose members differ in byte order', async () => {
      for (const sheet of ['r0', 'r1', 'r2', 'r3', 'r4'])
        expect(columnsOf(await read(files.orders, { sheet })), sheet).toEqual({
          n: [1, 2],
          v: sheet < 'r3' ? [7, 8] : [null, null]
        })
    })

    it('follow NeXus for the axis, the signal and its errors, and no link twice or out of the file', async () => {
      const table = await read(files.nexus)
      expect(Object.keys(columnsOf(table))).toEqual(['width [µm]', 'counts', 'a', 'errors'])
      expect(errorsOf(table)).toEqual({ errors: 'counts' })
      expect(table.sheets).toHaveLength(2)
      expect(notesOf(table)).toMatch(/"entry\/data\/far" and "entry\/data\/lost" were each passed over/)
    })

    it('are read as records, complex numbers and packed values', async () => {
      const sheet = async (name: string) => columnsOf(await read(files.mixed, { sheet: name }))
      expect(await sheet('records')).toMatchObject({ n: [1, 2], v: [0.5, 1.5] })
      expect((await sheet('z'))['Im z']).toEqual([2, 2, 2, 2, 2])
      expect(await sheet('packed')).toEqual({ packed: [6, null, 16] })
    })

    it('are named where they are out of reach', async () => {
      const notes = notesOf(await read(files.mixed))
      expect(notes).toMatch(/"lzf" was passed over: it is compressed with lzf/)
      expect(notes).toMatch(/"virtual" was passed over: its values are in other files/)
      expect(notes).toMatch(/"huge" was passed over: .* past the limits/)
    })

    it('are refused when cut short', async () => {
      expect(await refusal(read(files.mixed.subarray(0, 2000)))).toMatch(/damaged/)
    })

    it('give a table or a refusal when damaged', () => survivesDamage([files.mixed, files['7.3']], 15))
  })

  it('give a table or a refusal when damaged', () => {
    const names = ['records', 'stack', 'dates', 'npz', 'plain', 'compressed', 'level 4', 'nested']
    return survivesDamage(
      names.map((name) => files[name]),
      1000
    )
  })
})
