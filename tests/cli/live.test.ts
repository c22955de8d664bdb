import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { expectRelative } from '../engine/support/requests'
import { workplace } from './support'

/** Slopes of 2 and 3 with equal errors, at 20 and 30 K, and their mean. The second slope is doubled behind its back. */
const project = JSON.parse(readFileSync('tests/formats/project-1-live.fitwright', 'utf8'))
project.tables[0].columns[1].values = [3, 5, 7, 7, 13, 19]
const { run, text } = workplace({ 'stale.fitwright': JSON.stringify(project) })

test('run brings the chain up to date before it fits, draws and saves', async () => {
  const { status, out, err } = await run('run stale.fitwright --json --out figure.svg --save fresh.fitwright')
  expect(status).toBe(0)
  expect(err).toContain('updating the table “Results”, since the fit “Lines” has changed')
  expectRelative(JSON.parse(out.trim().split('\n')[1]).parameters.m.value, 4, 1e-7)
  expect(text('figure-2.svg')).toContain('<svg')
  expect((await run('run fresh.fitwright --json')).err).not.toContain('updating')
})
