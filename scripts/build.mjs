/** Builds everything into out/. With --cli, only the command line. */
import { buildCli, copyAssets } from './build-cli.mjs'
import { buildManual } from './build-manual.mjs'
import { ROOT } from './build-settings.mjs'
import { writeLicenses } from './licenses.mjs'

process.chdir(ROOT)
copyAssets()
await buildCli()
if (!process.argv.includes('--cli')) {
  await (await import('electron-vite')).build({ logLevel: 'warn' })
  buildManual()
}
writeLicenses()
