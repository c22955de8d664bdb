import { expect, it } from 'vitest'
import { expectRelative } from '../engine/support/requests'
import { workplace } from './support'

/** Scatter that is orthogonal to 1 and x, so that each line is found exactly. */
const SCATTER = [0.1, -0.2, 0, 0.2, -0.1]
const line = (slope: number, sign = 1) => SCATTER.map((scatter, n) => slope * (n + 1) + 1 + sign * scatter)
const csv = (header: string, ...columns: unknown[][]) =>
  [header, ...columns[0].map((_, row) => columns.map((cells) => cells[row]))].join('\n')
const X = [1, 2, 3, 4, 5]

const { run, text } = workplace({
  'wide.csv': csv('x,WT 1,WT 2,KO 1,KO 2', X, line(2), line(2, -1), line(3), line(3, -1)),
  'gap.csv': csv(
    'x,"a, b",c',
    X,
    line(2),
    line(3).map((y, row) => (row === 3 ? 'oops' : y))
  ),
  'long.csv': csv(
    'strain,T (K),x,y',
    [...X.map(() => 'p'), ...X.map(() => 'q')],
    [...X.map(() => 4), ...X.map(() => 6)],
    [...X, ...X],
    [...line(2), ...line(3)]
  ),
  'run_4K.csv': csv('x,y', X, line(2)),
  'run_6K.csv': csv('x,y', X, line(3))
})

async function fitted(words: string, ...rest: string[]) {
  const { status, out, err } = await run(`fit ${words} --json`, ...rest)
  expect(status, err).toBe(0)
  return { ...JSON.parse(out), err }
}

it.each([['--y 2:5'], ['--y 2-5'], ['--y 2,3 --y 4:5'], ['--y wt1:ko2']])(
  'takes replicates from %s',
  async (columns) => {
    const { parameters } = await fitted(`wide.csv ${columns} --model m*x+c --local m`)
    expect(Object.keys(parameters).sort()).toEqual(['c', 'm[KO]', 'm[WT]'])
    expectRelative(parameters['m[KO]'].value, 3)
  }
)

it('fits one column unless told otherwise, and says how to fit all', async () => {
  const { groups, err } = await fitted('wide.csv --model line')
  expect(groups).toBeUndefined()
  expect(err).toContain('To fit them all: --x 1 --y 2:5')
})

it('takes a name with a comma whole, and names a gap by its own row', async () => {
  const { groups, warnings } = await fitted('gap.csv --model line', '--y', 'a, b', '--y', 'c')
  expect(groups.map(({ label }: { label: string }) => label)).toEqual(['a, b', 'c'])
  expect(warnings[0].message).toContain('row 4 of "c"')
})

it.each([
  ['long.csv --group strain --known T=T'],
  ['long.csv --group T --known T'],
  ['run_4K.csv run_6K.csv --known T']
])('knows a constant in %s', async (words) =>
  expectRelative((await fitted(`${words} --model k*T*x+c --shared k,c`)).parameters.k.value, 0.5)
)

it('compares, weighs, and saves a project that gives the same again', async () => {
  const result = await fitted(
    'wide.csv --y 2:5 --model m*x+c --shared c --compare m --weights 1/y --save wide.fitwright'
  )
  expect(result.comparisons).toMatchObject([{ parameter: 'm', ndfNumerator: 1, ndfDenominator: 17 }])
  expect(result.statistics.weightedSse).toBeGreaterThan(0)
  expect(JSON.parse(text('wide.fitwright')).fits[0].grouping.members).toHaveLength(4)
  expect(JSON.parse((await run('run wide.fitwright --json')).out).parameters).toEqual(result.parameters)
})

it.each([
  ['wide.csv --y 2 --local m', '--local needs groups'],
  ['wide.csv --y 2:5 --local n', '--local names "n", which is not a parameter'],
  ['wide.csv --y 2:5 --start m[K0]=1', 'no group is called that'],
  ['wide.csv --y 2:5 --local c --start m[KO]=1', 'm is shared'],
  ['wide.csv --y 2:5 --known c', 'no number tells "WT" and "KO" apart'],
  ['wide.csv --y 2:5 --weights 1/y --yerr 0.1', '--weights take the place of uncertainties'],
  ['run_4K.csv gap.csv', '"gap" has no column "y"']
])('refuses %s', async (words, message) => {
  const { status, err } = await run(`fit ${words} --model m*x+c`)
  expect(status).toBe(2)
  expect(err).toContain(message)
})
