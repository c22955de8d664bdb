import { resolve } from 'node:path'
import { defineConfig } from 'vitest/config'
import { alias } from './scripts/build-settings.mjs'

export default defineConfig({
  resolve: { alias: [...alias, { find: '@main', replacement: resolve('src-main') }] },
  test: {
    include: ['tests/**/*.test.ts'],
    env: { FITWRIGHT_ASSETS: resolve('out/assets') },
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000 } },
    server: { deps: { inline: [/@mathjax/] } }
  }
})
