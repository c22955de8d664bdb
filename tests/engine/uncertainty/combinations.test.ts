import { expect, test } from 'vitest'
import { projectFromRequest } from '@shared/project/from-request'
import { newId } from '@shared/project/project'
import { quantitiesOf } from '@shared/project/quantities'
import { latexTable, markdownTable, sheetRows } from '@shared/report/tables'
import { textReport } from '@shared/report/text-report'
import { draw, textOf } from '../../figure/support'
import { evenly, expectRelative, fit, LINE, lineRequest, messageOf, noisy, textbookLine, xy } from '../support/requests'

const line = textbookLine(LINE.x, LINE.y, LINE.sigma)

test.each([
  ['a*b*x + c', 'a*b', line.a, line.aError],
  ['a/b*x + c', 'a/b', line.a, line.aError],
  ['a*b^2/d*x + c', 'a*b^2/d', line.a, line.aError],
  ['c*x + a + b', 'a + b', line.b, line.bError],
  ['c*x + a - 2.5*b', 'a - 2.5*b', line.b, line.bError],
  ['a*exp(b)*x + c', 'a*exp(b)', line.a, line.aError],
  ['(a^2 + b^2)*x + c', 'a^2 + b^2', line.a, line.aError]
])('%s determines %s, with the error of the plain line', (model, formula, value, error) => {
  const result = fit(lineRequest({}, { model }))
  expect(result.combinations).toMatchObject([{ formula }])
  expectRelative(result.combinations![0].value, value, 1e-7)
  expectRelative(result.combinations![0].error, error, 1e-6)
  expect(result.parameters.a.undetermined).toBe(true)
  expect(result.parameters.c.undetermined).toBeUndefined()
  expect(messageOf(result, 'unidentifiable')).toContain(`only ${formula} = `)
})

const x = evenly(0, 5, 30)

test.each([
  ['A*exp(-(x - x0)/tau)', 'A*exp(-x/tau)', { 'A*exp(x0/tau)': 'A' }],
  ['a/(b + c*x)', 'u/(v + x)', { 'a/c': 'u', 'b/c': 'v' }]
])('%s determines what %s does', (model, sound, pairs) => {
  const y = noisy(x, (at) => (sound.includes('exp') ? 4 * Math.exp(-at / 2) : 4 / (2 + at)), 0.02)
  const { combinations } = fit({ datasets: [xy(x, y, model, 0.02)] })
  const { parameters } = fit({ datasets: [xy(x, y, sound, 0.02)] })
  expect(combinations!.map(({ formula }) => formula)).toEqual(Object.keys(pairs))
  Object.values(pairs).forEach((name, n) => {
    expectRelative(combinations![n].value, parameters[name].value!, 1e-6)
    expectRelative(combinations![n].error, parameters[name].error!, 1e-5)
  })
})

test('no report shows the digits of an undetermined value', () => {
  const request = lineRequest({ derived: { half: 'a/2', slope: 'a*b' } }, { model: 'a*b*x + c' })
  const result = fit(request)
  const project = projectFromRequest(request, 'Line', newId)
  const findings = { name: 'Line', result, quantity: quantitiesOf(project, project.fits[0]) }
  expect([result.derived.half.undetermined, result.derived.slope.undetermined]).toEqual([true, undefined])
  expect(textReport(findings, [])).toMatch(/a +undetermined\n +b +undetermined\n.*\n +a\*b += 2\.02 ± 0\.05/)
  expect(markdownTable(findings)).toContain('| half | undetermined |')
  expect(latexTable(findings)).toContain('$a$ & undetermined')
  expect(sheetRows(findings)[1]).toEqual(['a', null, null, null, null, '', 'undetermined'])
  expect(textOf(draw(request, { resultBox: true }))).toContain('undetermined')
})

test('the place of an edge gets the digits of its stretch', () => {
  const request = { datasets: [xy([1, 2, 3.14159, 4, 5], [0, 0, 0, 1, 1], 'A*step(x - x0)', 0.1)] }
  const findings = { name: '', result: fit(request), quantity: () => ({ name: 'x0', latex: '', unit: '' }) }
  expect(textReport(findings, [])).toMatch(/= 3\.6 +anywhere from 3\.14159 to 4\n/)
})
