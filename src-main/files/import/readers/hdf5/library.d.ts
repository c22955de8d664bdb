/** The HDF5 library as h5wasm compiles it. See `alias` in scripts/build-settings.mjs. */
declare module '#hdf5-library' {
  import type { Module } from 'h5wasm'

  export type Library = typeof Module & {
    FS: { writeFile(path: string, bytes: Uint8Array, options: { canOwn: boolean }): void }
    HEAPU8: Uint8Array
    _malloc(size: number): number
    _free(address: number): void
  }

  export default function createLibrary(settings: { print(): void; printErr(): void }): Promise<Library>
}
