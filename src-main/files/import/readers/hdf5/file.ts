/**
 * An HDF5 file in an instance of the library that is all its own. The instance sees no disk but this one file, so a
 * link to another leads nowhere, and whatever a damaged file does to it ends with it.
 */
import { runInNewContext } from 'node:vm'
import createLibrary, { type Library } from '#hdf5-library'
import type { Metadata } from 'h5wasm'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { damaged } from '../../refusals'
import { tooLarge } from '../archive/allowance'
import type { Field } from '../arrays/variable'
import { slotsOf } from './element'

export type Attributes = Map<string, (number | string)[]>

/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
const LAST_BUILT_IN_FILTER = 6
const LONGEST_ATTRIBUTE = 2 ** 16
/** Milliseconds, far more than a sound file needs. The library follows a damaged file's links in circles. */
const patience = (bytes: number): number => Math.round(30_000 + bytes / 1000)

export class Hdf5File {
  private constructor(
    private readonly library: Library,
    private readonly id: bigint,
    private readonly size: number
  ) {}

  static async open(bytes: Buffer): Promise<Hdf5File> {
    const library = await createLibrary({ print() {}, printErr() {} })
    library.activate_throwing_error_handler()
    library.FS.writeFile('/file', new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), { canOwn: true })
    const open = (): bigint => library.open('/file', library.H5F_ACC_RDONLY, false, -1, -1)
    const id = new Hdf5File(library, 0n, bytes.length).guarded(open)
    return id < 0n ? damaged() : new Hdf5File(library, id, bytes.length)
  }

  /** Every use of the file goes through here, which ends it if it takes too long. */
  guarded<Result>(run: () => Result, unpacked = 0): Result {
    try {
      return runInNewContext('run()', { run }, { timeout: patience(this.size + unpacked) })
    } catch (error) {
      if (error instanceof InputError) throw error
      if (/truncated|checksum|signature/i.test(String(error))) damaged()
      throw new InputError(
        'the HDF5 library could not read it. If a program still has the file open, close it there; or else export the data as CSV.'
      )
    }
  }

  namesIn(path: string): string[] {
    return this.library.get_names(this.id, path, false)
  }

  kindOf(path: string): 'group' | 'dataset' | 'type' | 'link' {
    const { H5G_GROUP, H5G_DATASET, H5G_TYPE } = this.library
    try {
      const type = this.library.get_type(this.id, path)
      return type === H5G_GROUP ? 'group' : type === H5G_DATASET ? 'dataset' : type === H5G_TYPE ? 'type' : 'link'
    } catch {
      return 'link'
    }
  }

  /** The same for every path that leads to one object. */
  addressOf(path: string): string {
    return this.library.create_object_reference(this.id, path).join()
  }

  metadataOf(path: string): Metadata {
    return this.library.get_dataset_metadata(this.id, path)
  }

  /** Those of the `wanted` that it has. */
  attributesOf(path: string, wanted: readonly string[]): Attributes {
    const attributes: Attributes = new Map()
    for (const name of this.library.get_attribute_names(this.id, path)) {
      if (!wanted.includes(name)) continue
      const metadata = this.library.get_attribute_metadata(this.id, path, name)
      const isPlain = metadata.shape && !metadata.vlen_type && metadata.size * metadata.total_size <= LONGEST_ATTRIBUTE
      const bytes = isPlain && this.bytesOf(metadata, (at) => this.library.get_attribute_data(this.id, path, name, at))
      const [field] = bytes ? this.fieldsIn(bytes, metadata) : []
      attributes.set(name, field ? Array.from(field.values, (value, n) => field.text?.[n] ?? value) : [])
    }
    return attributes
  }

  /** Refuses a dataset whose values are out of reach, before any of them is read. */
  checkDataset(path: string, metadata: Metadata): void {
    // A virtual dataset would come back as zeros.
    if (metadata.virtual_sources?.some(({ file_name }) => file_name !== '.'))
      throw new InputError('its values are in other files. Open those instead.')
    const filter = this.library.get_dataset_filters(this.id, path).find(({ id }) => id > LAST_BUILT_IN_FILTER)
    if (filter)
      throw new InputError(
        `it is compressed with ${filter.name.split(/[;:]/)[0] || `filter ${filter.id}`}, which Fitwright does not read. Save it with gzip compression, or with none.`
      )
  }

  fieldsOf(path: string, metadata: Metadata): Field[] {
    const read = (): Field[] => this.fieldsIn(this.datasetBytes(path, metadata), metadata)
    return this.guarded(read, metadata.size * metadata.total_size)
  }

  /** The paths that a dataset of references points to. */
  targetsOf(path: string, metadata: Metadata): string[] {
    const bytes = this.datasetBytes(path, metadata)
    const { size, total_size: length } = metadata
    return Array.from({ length }, (_, n) =>
      this.library.get_referenced_name(this.id, bytes.slice(n * size, (n + 1) * size), true)
    )
  }

  private datasetBytes(path: string, metadata: Metadata): Uint8Array {
    return this.bytesOf(metadata, (at) => this.library.get_dataset_data(this.id, path, null, null, null, at))
  }

  private bytesOf({ size, total_size: count }: Metadata, fill: (address: bigint) => unknown): Uint8Array {
    const length = size * count
    const address = length > 0 && length <= LIMITS.unpackedBytes ? this.library._malloc(length) : 0
    if (length === 0) return new Uint8Array()
    if (address === 0) tooLarge()
    try {
      const status = fill(BigInt(address))
      if (typeof status === 'number' && status < 0) damaged()
      return this.library.HEAPU8.slice(address, address + length)
    } finally {
      this.library._free(address)
    }
  }

  private fieldsIn(bytes: Uint8Array, metadata: Metadata): Field[] {
    return slotsOf(metadata).map(({ offset, read }) =>
      read(bytes, { offset, stride: metadata.size, count: metadata.total_size }, this.library.HEAPU8)
    )
  }
}
