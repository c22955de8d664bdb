import * as zlib from 'node:zlib'

let table: Int32Array | undefined

function byTable(bytes: Uint8Array, before: number): number {
  const steps = (table ??= new Int32Array(256).map((_, byte) => {
    let crc = byte
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0)
    return crc
  }))
  let crc = ~before
  for (let i = 0; i < bytes.length; i++) crc = steps[(crc ^ bytes[i]) & 255] ^ (crc >>> 8)
  return ~crc >>> 0
}

/** The CRC-32 of zip and PNG, continued from `before`. Node.js 18 has no zlib.crc32. */
export function crc32(bytes: Uint8Array, before = 0): number {
  return (zlib.crc32 ?? byTable)(bytes, before)
}
