import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { median } from '@shared/numeric/arrays'
import { batchPlace } from './support'

const { ok, records } = batchPlace()
const PAGE = readFileSync('docs/batch.md', 'utf8')

it('recovers the truth of the simulated pool, with the coverage that the page gives', async () => {
  const commands = PAGE.slice(PAGE.indexOf('## Example'))
    .match(/(?<=^fitwright ).*/gm)!
    .slice(0, 3)
  let printed = ''
  for (const command of commands) printed = (await ok(command)).out
  const rows = records('fits/summary.csv')
  expect(rows.length).toBeGreaterThan(990)
  for (const name of ['k', 'A', 'kA']) {
    const cell = (row: Record<string, string>, column: string): number => Number(row[column.replace('P', name)])
    const ratios = rows.map((row) => cell(row, 'P') / cell(row, 'true_P'))
    // About 40 reads in a sample and 120 in the input put each row within some 15 %, and their median within 1 %.
    expect(Math.abs(median(ratios) - 1)).toBeLessThan(0.03)
    expect(median(ratios.map((ratio) => Math.abs(ratio - 1)))).toBeLessThan(0.2)
    const known = rows.filter((row) => row[`bs_${name}_std`] !== '')
    const covered = known.filter(
      (row) => cell(row, 'bs_P_2.5%') <= cell(row, 'true_P') && cell(row, 'true_P') <= cell(row, 'bs_P_97.5%')
    )
    const percent = (100 * covered.length) / known.length
    expect(printed).toContain(`\n${name}: the truth lies in the 95 % interval for ${percent.toFixed(1)} %`)
    const [, stated] = new RegExp(`^\\| \`${name}\` +\\| ([\\d.]+) %`, 'm').exec(PAGE)!
    expect(Math.abs(percent - Number(stated))).toBeLessThan(1)
  }
})
