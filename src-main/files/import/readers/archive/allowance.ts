import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { grouped } from '@shared/words'
import { damaged } from '../../refusals'

export function tooLarge(): never {
  throw new InputError(
    `it has more than ${LIMITS.unpackedBytes / 2 ** 20} MB when unpacked, which is the limit. Save the part that you need by itself.`
  )
}

/** What may still be unpacked. A few kilobytes can stand for gigabytes, and archives can hold archives. */
export class Allowance {
  private bytes: number = LIMITS.unpackedBytes
  private readonly files = { any: LIMITS.archiveMembers as number, HDF5: LIMITS.archiveHdf5Members as number }

  spend(bytes: number): void {
    if (bytes > this.bytes) tooLarge()
    this.bytes -= bytes
  }

  /** Call it before opening a file. An HDF5 file takes megabytes, however small it is. */
  admit(kind: 'any' | 'HDF5'): void {
    this.files[kind]--
    if (this.files[kind] >= 0) return
    const limit = kind === 'any' ? `${grouped(LIMITS.archiveMembers)} files` : `${LIMITS.archiveHdf5Members} HDF5 files`
    throw new InputError(`the archive has more than ${limit}, which is the limit. Unpack it first.`)
  }

  /** For a stream that does not state its size. `inflate` is one of zlib's, which check the stream's sum. */
  inflated(inflate: (packed: Buffer, options: { maxOutputLength: number }) => Buffer, packed: Buffer): Buffer {
    if (this.bytes === 0) tooLarge()
    try {
      const bytes = inflate(packed, { maxOutputLength: this.bytes })
      this.bytes -= bytes.length
      return bytes
    } catch (error) {
      const isTooLarge = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE'
      if (!isTooLarge) damaged()
      // The work was done, and must not be repeated for each of a thousand members.
      this.bytes = 0
      return tooLarge()
    }
  }
}
