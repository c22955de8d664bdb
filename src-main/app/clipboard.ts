import * as electron from 'electron'

/** Electron 25 has writeImage, and Electron 45 has the web's ClipboardItem in its place. */
export async function copyPng(png: Uint8Array): Promise<void> {
  const older = electron.clipboard as unknown as { writeImage?(image: electron.NativeImage): void }
  if (older.writeImage) return older.writeImage(electron.nativeImage.createFromBuffer(Buffer.from(png)))
  await electron.clipboard.write([
    new electron.ClipboardItem({ 'image/png': new Blob([Buffer.from(png)], { type: 'image/png' }) })
  ])
}

export async function copyText(text: string): Promise<void> {
  await electron.clipboard.writeText(text)
}
