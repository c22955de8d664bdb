import { zipEntries } from '../readers/archive/zip-entries'

/**
 * The size of a zip archive's contents, counted until it passes `most`; 0 for anything that is no archive. Each entry
 * is unpacked, since the workbook reader checks neither sizes nor sums, and one flipped bit can change a digit.
 */
export function unpackedSize(bytes: Buffer, most: number): number {
  if (bytes.toString('latin1', 0, 2) !== 'PK') return 0
  let total = 0
  for (const entry of zipEntries(bytes)) {
    total += entry.size
    if (total > most) break
    entry.unpack()
  }
  return total
}
