/** Gathers the licences of everything that was bundled or copied into out/. */
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { LICENSE_LIST, ROOT } from './build-settings.mjs'

const COPIED = [
  '@expo-google-fonts/stix-two-text',
  '@expo-google-fonts/arimo',
  '@expo-google-fonts/noto-sans-math',
  '@fontsource-variable/inter',
  '@resvg/resvg-wasm'
]

function copiedPackage(name) {
  const folder = join(ROOT, 'node_modules', name)
  const { version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|ofl)/i.test(file))
  return {
    name,
    version,
    identifier: license,
    text: texts.map((file) => readFileSync(join(folder, file), 'utf8')).join('\n')
  }
}

export function writeLicenses() {
  const lists = ['cli', 'main', 'preload', 'renderer']
    .map((part) => join(ROOT, 'out', part, LICENSE_LIST))
    .filter(existsSync)
  const bundled = lists.flatMap((list) => JSON.parse(readFileSync(list, 'utf8')))
  const packages = new Map(
    [...bundled, ...COPIED.map(copiedPackage)].map((entry) => [`${entry.name} ${entry.version}`, entry])
  )
  const namesByText = new Map()
  for (const [title, { identifier, text }] of [...packages].sort(([a], [b]) => a.localeCompare(b))) {
    const body =
      text?.trim() ||
      `The package carries no licence file. The terms are at https://spdx.org/licenses/${identifier}.html`
    namesByText.set(body, [...(namesByText.get(body) ?? []), `${title} (${identifier})`])
  }
  const sections = [...namesByText].map(([text, names]) => `${names.join('\n')}\n\n${text}`)
  writeFileSync(
    join(ROOT, 'out/assets/THIRD-PARTY-LICENSES.txt'),
    `${['Fitwright includes the following software and fonts.', ...sections].join(`\n\n${'='.repeat(78)}\n`)}\n`
  )
  for (const list of lists) rmSync(list)
}
