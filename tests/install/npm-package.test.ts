import { execFileSync } from 'node:child_process'
import { readdirSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { scratchFolder } from '../e2e/app'
import { lineCsv, poppler } from '../e2e/data'

const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(FITWRIGHT_|NODE_ENV$|npm_(package|lifecycle)_|npm_config_local_prefix)/.test(name)
  )
)
const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' })

function installAndUse(folder: string, source: string) {
  writeFileSync(join(folder, 'package.json'), '{}')
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source)
  expect(readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['fitwright'])
  const fitwright = (words: string) => run(folder, join(folder, 'node_modules/.bin/fitwright'), ...words.split(' '))
  writeFileSync(join(folder, 'line.csv'), lineCsv())
  expect(
    JSON.parse(fitwright('fit line.csv --model line --json --out line.pdf --preview')).parameters.a.value
  ).toBeCloseTo(2, 10)
  expect(poppler('pdffonts', join(folder, 'line.pdf'))).toMatch(/STIXTwoText.* yes +yes/)
  expect(readdirSync(folder)).toContain('line.png')
  expect(fitwright('map --rows 24 --jobs 2 --out map')).toContain('25 rows')
}

test('npm pack gives a working command', { timeout: 300_000 }, () => {
  const folder = scratchFolder()
  run('.', 'npm', 'pack', '--pack-destination', folder)
  installAndUse(folder, join(folder, readdirSync(folder)[0]))
})

test('so does npm install from the last commit’s git URL', { timeout: 500_000 }, () => {
  installAndUse(scratchFolder(), `git+${pathToFileURL(resolve('.')).href}`)
})
