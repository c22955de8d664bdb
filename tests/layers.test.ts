import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'

function importsOf(file: string) {
  const targets = [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']*|@shared[^']*)'/g)].map(
    ([, target]) => target
  )
  const paths = targets.map((target) =>
    target.startsWith('@') ? target.replace('@shared', 'src-shared') : join(dirname(file), target)
  )
  return paths.flatMap((path) => (path.endsWith('.vue') ? path : existsSync(`${path}.ts`) ? `${path}.ts` : []))
}

test('the source has no import cycle, not even of types', () => {
  const files = ['src-shared', 'src-main', 'src-renderer']
    .flatMap((root) => readdirSync(root, { recursive: true, encoding: 'utf8' }).map((name) => join(root, name)))
    .filter((file) => /\.(ts|vue)$/.test(file))
  const [done, cycles] = [new Set<string>(), [] as string[]]
  const visit = (file: string, trail: string[]) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '))
    else if (!done.has(file)) for (const next of importsOf(file)) visit(next, [...trail, file])
    done.add(file)
  }
  for (const file of files) visit(file, [])
  expect(importsOf('src-main/engine/fit.ts')).toContain('src-shared/contract/request.ts')
  expect(cycles).toEqual([])
})
