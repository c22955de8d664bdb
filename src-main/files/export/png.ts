import { readFileSync } from 'node:fs'
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import type { Drawing } from '@shared/figure/drawing'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { assetPath, fontBytes } from '../assets'
import { crc32 } from '../checksum'
import { facesIn, svgOf } from './svg'

const END_OF_HEADER = 33
const INCHES_PER_METRE = 1000 / 25.4
let ready: Promise<void> | undefined

/** The pHYs chunk, from which a word processor learns the picture's size on paper. */
function resolutionChunk(dpi: number): Buffer {
  const chunk = Buffer.alloc(21)
  chunk.writeUInt32BE(9)
  chunk.write('pHYs', 4)
  for (const at of [8, 12]) chunk.writeUInt32BE(Math.round(dpi * INCHES_PER_METRE), at)
  chunk[16] = 1
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17)
  return chunk
}

export async function pngOf(drawing: Drawing, dpi: number): Promise<Buffer> {
  const [width, height] = [drawing.width, drawing.height].map((points) => Math.round((points * dpi) / 72))
  if (width * height > LIMITS.pixels)
    throw new InputError(
      `At ${dpi} dpi the picture would have ${width} × ${height} pixels, which is too large. Lower the dpi.`
    )
  await (ready ??= initWasm(readFileSync(assetPath('resvg.wasm'))))
  const renderer = new Resvg(svgOf(drawing), {
    background: '#ffffff',
    fitTo: { mode: 'width', value: width },
    font: { fontBuffers: facesIn(drawing).map(fontBytes) }
  })
  const image = renderer.render()
  const png = image.asPng()
  image.free()
  renderer.free()
  return Buffer.concat([png.subarray(0, END_OF_HEADER), resolutionChunk(dpi), png.subarray(END_OF_HEADER)])
}
