import { resolve } from 'node:path'
import { defineConfig } from 'vitest/config'
import { alias } from './scripts/build-settings.mjs'

/** The install tests rebuild out/, and those at the limits fill the memory, so each of these folders runs alone. */
const APART = ['install', 'limits']
const suite = APART.find((name) => name === process.env.FITWRIGHT_SUITE)

export default defineConfig({
  resolve: { alias: [...alias, { find: '@main', replacement: resolve('src-main') }] },
  test: {
    include: [`tests/${suite ?? '**'}/*.test.ts`],
    exclude: suite ? [] : APART.map((name) => `tests/${name}/**`),
    fileParallelism: !suite,
    maxWorkers: suite ? 1 : '100%',
    env: { FITWRIGHT_ASSETS: resolve('out/assets') },
    testTimeout: 120_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000 } },
    server: { deps: { inline: [/@mathjax/] } }
  }
})
