/** Bundles the command line into out/cli, and gathers what it and the app read at run time into out/assets. */
import { execFileSync } from 'node:child_process'
import { chmodSync, cpSync, mkdirSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { build } from 'vite'
import { alias, LICENSE_LIST, NODE_TARGET, ROOT } from './build-settings.mjs'

const FONTS = [
  ...['400Regular', '400Regular_Italic', '700Bold'].flatMap((cut) => [
    `stix-two-text/${cut}/STIXTwoText_${cut}`,
    `arimo/${cut}/Arimo_${cut}`
  ]),
  'noto-sans-math/400Regular/NotoSansMath_400Regular'
]

export function copyAssets() {
  const assets = join(ROOT, 'out/assets')
  rmSync(assets, { recursive: true, force: true })
  mkdirSync(join(assets, 'fonts'), { recursive: true })
  for (const font of FONTS)
    cpSync(join(ROOT, `node_modules/@expo-google-fonts/${font}.ttf`), join(assets, `fonts/${basename(font)}.ttf`))
  cpSync(join(ROOT, 'node_modules/@resvg/resvg-wasm/index_bg.wasm'), join(assets, 'resvg.wasm'))
  cpSync(join(ROOT, 'resources/icons/256x256.png'), join(assets, 'icon.png'))
  cpSync(join(ROOT, 'resources/examples'), join(assets, 'examples'), { recursive: true })
}

export async function buildCli() {
  await build({
    root: ROOT,
    configFile: false,
    logLevel: 'warn',
    resolve: { alias },
    define: { 'process.env.NODE_ENV': '"production"' },
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: NODE_TARGET,
      outDir: 'out/cli',
      minify: true,
      license: { fileName: LICENSE_LIST },
      rolldownOptions: {
        input: {
          fitwright: 'src-main/cli/fitwright.ts',
          'batch-worker': 'src-main/batch/batch-worker.ts',
          'bootstrap-worker': 'src-main/threads/bootstrap-worker.ts'
        },
        output: {
          format: 'cjs',
          entryFileNames: '[name].js',
          chunkFileNames: '[name]-[hash].js',
          postBanner: ({ name }) => (name === 'fitwright' ? '#!/usr/bin/env node' : '')
        }
      }
    }
  })
  const [command, figure] = ['out/cli/fitwright.js', 'out/cli/warm-up.pdf'].map((path) => join(ROOT, path))
  chmodSync(command, 0o755)
  // See src-main/cli/code-cache.ts.
  const env = { ...process.env, FITWRIGHT_WRITE_CODE_CACHE: '1' }
  execFileSync(
    process.execPath,
    [command, 'fit', join(ROOT, 'resources/examples/capacitor.csv'), '--model', 'decay', '--out', figure],
    { env, stdio: 'pipe' }
  )
  rmSync(figure)
}
