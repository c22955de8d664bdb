import { execFile } from 'node:child_process'
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { workplace } from '../cli/support'
import { scratchFolder } from '../e2e/app'

const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`)
]
const textOf = (page: string) => readFileSync(page, 'utf8')

function commandsOn(page: string) {
  const blocks = [...textOf(page).matchAll(/```sh\n([^]*?)```/g)].map(([, block]) => block.replaceAll('\\\n', ' '))
  return blocks.flatMap((block) => block.split('\n')).filter((line) => line.startsWith('fitwright '))
}

/** A page's commands run in order, beside the examples and each JSON block that follows a `NAME.json`: line. */
test.each(PAGES.filter((page) => commandsOn(page).length > 0))('the commands in %s work', async (page) => {
  const cwd = scratchFolder()
  cpSync('resources/examples', cwd, { recursive: true })
  for (const [, name, json] of textOf(page).matchAll(/`([\w-]+\.json)`[^\n`]*:\n\n```json\n([^]*?)```/g))
    writeFileSync(join(cwd, name), json)
  for (const line of commandsOn(page)) {
    const script = `fitwright() { "$0" "${resolve('out/cli/fitwright.js')}" "$@"; }; ${line}`
    await expect(
      promisify(execFile)('sh', ['-c', script, process.execPath], { cwd, maxBuffer: 2 ** 26 }),
      line
    ).resolves.toBeDefined()
  }
})

test('every link leads somewhere, and the README lists every page', () => {
  for (const page of PAGES) {
    for (const [, target] of textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g))
      expect(existsSync(join(dirname(page), target)), `${page}: ${target}`).toBe(true)
    if (page !== 'README.md') expect(textOf('README.md')).toContain(`](${page})`)
  }
})

const { run } = workplace({})

test('the published JSON Schema is that of the request', async () => {
  expect(JSON.parse(textOf('docs/request.schema.json'))).toEqual(JSON.parse((await run('schema')).out))
})

test('the page on models names every model of the library', async () => {
  for (const { name } of JSON.parse((await run('models --json')).out))
    expect(textOf('docs/models.md')).toContain(`\`${name.split(':')[0]}`)
})
