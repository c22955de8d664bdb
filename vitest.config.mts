import { resolve } from 'node:path'
import { defineConfig } from 'vitest/config'
import { alias } from './scripts/build-settings.mjs'

const isInstall = Boolean(process.env.FITWRIGHT_INSTALL_TESTS)

export default defineConfig({
  resolve: { alias: [...alias, { find: '@main', replacement: resolve('src-main') }] },
  test: {
    include: [isInstall ? 'tests/install/*.test.ts' : 'tests/**/*.test.ts'],
    exclude: isInstall ? [] : ['tests/install/**'],
    // The install tests rebuild out/, which no other test may be using then.
    fileParallelism: !isInstall,
    maxWorkers: isInstall ? 1 : '100%',
    env: { FITWRIGHT_ASSETS: resolve('out/assets') },
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000 } },
    server: { deps: { inline: [/@mathjax/] } }
  }
})
