/** Renders resources/icon.svg at the sizes and in the containers that the installers need. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import { ROOT } from './build-settings.mjs'

await initWasm(readFileSync(join(ROOT, 'node_modules/@resvg/resvg-wasm/index_bg.wasm')))
const svg = readFileSync(join(ROOT, 'resources/icon.svg'), 'utf8')
const png = (size) => Buffer.from(new Resvg(svg, { fitTo: { mode: 'width', value: size } }).render().asPng())
const folder = join(ROOT, 'resources/icons')
mkdirSync(folder, { recursive: true })

/** A directory of 16-byte entries, then the PNG files. A size of 256 is written as 0. */
function ico(sizes) {
  const images = sizes.map(png)
  const head = Buffer.alloc(6 + 16 * sizes.length)
  head.writeUInt16LE(1, 2)
  head.writeUInt16LE(sizes.length, 4)
  let offset = head.length
  images.forEach((image, n) => {
    const at = 6 + 16 * n
    head.set([sizes[n] % 256, sizes[n] % 256, 0, 0, 1, 0, 32, 0], at)
    head.writeUInt32LE(image.length, at + 8)
    head.writeUInt32LE(offset, at + 12)
    offset += image.length
  })
  return Buffer.concat([head, ...images])
}

/** Nested chunks, each a type and its whole length. */
function icns(sizesByType) {
  const chunk = (type, body) => {
    const head = Buffer.from(`${type}    `)
    head.writeUInt32BE(body.length + 8, 4)
    return Buffer.concat([head, body])
  }
  return chunk('icns', Buffer.concat(Object.entries(sizesByType).map(([type, size]) => chunk(type, png(size)))))
}

for (const size of [32, 64, 128, 256, 512]) writeFileSync(join(folder, `${size}x${size}.png`), png(size))
writeFileSync(join(folder, 'icon.ico'), ico([16, 32, 48, 256]))
writeFileSync(join(folder, 'icon.icns'), icns({ ic11: 32, ic12: 64, ic07: 128, ic08: 256, ic09: 512, ic10: 1024 }))
