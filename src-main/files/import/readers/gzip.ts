/** One file packed with gzip. */
import { gunzipSync } from 'node:zlib'
import type { DataFile, ReadContext, Sheet } from './reader'

export function read({ name, bytes }: DataFile, { allowance, open }: ReadContext): Promise<Sheet[]> {
  return open({ name: name.replace(/\.gz$/i, ''), bytes: allowance.inflated(gunzipSync, bytes) })
}
