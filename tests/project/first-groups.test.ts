import { describe, expect, it } from 'vitest'
import { runFit } from '@main/engine/fit'
import { importBytes } from '@main/files/import/import-table'
import { tableFromImport } from '@shared/project/first-fit'
import { firstFit, groupOffer } from '@shared/project/first-groups'
import { labelsOf } from '@shared/project/groups'
import { recognise } from '@shared/project/library-choice'
import { findColumn, type Fit, type Project, type XyData } from '@shared/project/project'
import { resolveFit } from '@shared/project/resolve'
import { suggestModel } from '@shared/project/suggest'
import { labelsOfHeadings } from '@shared/table/replicates'
import { projectOf } from './support'

/** Scatter of about ±1 that is the same in every run. */
const jitter = (n: number) => 2 * ((n * n * 0.6180339887) % 1) - 1
const X = [1, 2, 3, 5, 8, 12, 17, 25]
const rising = (height: number) => (x: number) => (height * x) / (4 + x)

function wide(header: string, curves: ((x: number) => number)[], xs = X) {
  const rows = xs.map((x, row) => [x, ...curves.map((curve, n) => (curve(x) + jitter(31 * n + row)).toFixed(2))].join())
  return [header, ...rows].join('\n')
}

function long(header: string, row: (group: number, x: number, y: string) => unknown[]) {
  const rows = [0, 1, 2].flatMap((group) =>
    X.map((x) => row(group, x, (rising(60 + 20 * group)(x) + jitter(x)).toFixed(2)))
  )
  return [header, ...rows].join('\n')
}

async function opened(files: Record<string, string>) {
  const read = async ([name, text]: string[]) =>
    tableFromImport(await importBytes(Buffer.from(text), `${name}.csv`), name)
  const project = projectOf(await Promise.all(Object.entries(files).map(read)))
  const { fit } = firstFit(project, project.tables)!
  return { project, fit, labels: labelsOf(project, fit), offer: groupOffer(project, fit) }
}

const axesOf = (project: Project, fit: Fit) => {
  const { x, y } = fit.request.datasets[0].data as XyData
  return [String(x), y].map((id) => findColumn(project, id)?.name)
}
const TWO_BY_THREE = [100, 100, 100, 60, 60, 60].map(rising)

it.each([
  ['Drug A 1|Drug A 2|Drug B 1|Drug B 2', 'Drug A|Drug A|Drug B|Drug B'],
  ['A_rep1|A_rep2|B_rep1', 'A|A|B'],
  ['rep 1 WT|rep 2 WT', 'WT|WT'],
  ['Trial 1|Trial 2', 'Replicates|Replicates'],
  ['WT|WT.1|KO|KO.1', 'WT|WT|KO|KO'],
  ['Cpd 17-1|Cpd 17-2|Cpd 18-1|Cpd 18-2', 'Cpd 17|Cpd 17|Cpd 18|Cpd 18'],
  ['Sample 1|Sample 2|Sample 3', 'Sample 1|Sample 2|Sample 3'],
  ['Sample 1|Sample 2|Blank', 'Sample 1|Sample 2|Blank'],
  ['WT 10|WT 20|KO 10|KO 20', 'WT 10|WT 20|KO 10|KO 20'],
  ['pH 6.1|pH 6.2|pH 7.1|pH 7.2', 'pH 6.1|pH 6.2|pH 7.1|pH 7.2'],
  ['P1|P2|P', 'P1|P2|P']
])('reads the headings %s', (headings, labels) => {
  expect(labelsOfHeadings(headings.split('|').map((name) => ({ name, unit: '' }))).join('|')).toBe(labels)
})

describe('a first fit is grouped', () => {
  it.each([
    'x,WT 1,WT 2,WT 3,KO 1,KO 2,KO 3',
    'x,WT_rep1,WT_rep2,WT_rep3,KO_rep1,KO_rep2,KO_rep3',
    'x,WT (1),WT (2),WT (3),KO (1),KO (2),KO (3)',
    'x,WT,WT,WT,KO,KO,KO',
    'x,WT (mV),,,KO (mV),,',
    'x,WT,,,KO,,\n,Y1,Y2,Y3,Y1,Y2,Y3'
  ])('by the replicates in %j', async (header) => {
    const { labels, fit } = await opened({ data: wide(header, TWO_BY_THREE) })
    expect([labels, fit.grouping?.members?.length]).toEqual([['WT', 'KO'], 6])
  })

  it('by the wells that hold numbers, and names the others', async () => {
    const wells = ['A', 'B'].flatMap((row) => [1, 2, 3, 4, 5, 6].map((n) => row + n))
    const text = wide(`Time,${wells},B7`, [...wells.map((_, n) => rising(50 + n)), () => NaN])
    const { project, labels } = await opened({ plate: text.replaceAll('NaN', 'OVRFLW') })
    expect(labels).toEqual(wells)
    expect(firstFit(project, project.tables)?.notes[0]).toContain('There are no numbers in "B7".')
  })

  it('by the wells of a plate, and not its temperature', async () => {
    const wells = ['A', 'B'].flatMap((row) => [1, 2, 3, 4, 5, 6].map((n) => row + n))
    const text = wide(`Time,Temp,${wells}`, [() => 37, ...wells.map((_, n) => rising(50 + n))])
    expect((await opened({ plate: text })).labels).toEqual(wells)
  })

  it('by a column of labels, over the column that was set', async () => {
    const text = long('Subject,Weight,signal,Time', (group, x, y) => [group + 7, 70 + group, y, x])
    const { project, fit, labels } = await opened({ text })
    expect([labels, axesOf(project, fit)]).toEqual([
      ['7', '8', '9'],
      ['Time', 'signal']
    ])
  })

  it('by like files, and is named for what their names share', async () => {
    const files = [290, 300, 310].map((kelvin) => [`run_${kelvin}K`, wide('t (s),A', [rising(kelvin)])])
    const { fit, labels } = await opened(Object.fromEntries(files))
    expect([fit.name, labels]).toEqual(['run', ['run_290K', 'run_300K', 'run_310K']])
  })

  it('but the replicates of one curve make a request without groups', async () => {
    const { project, fit } = await opened({ data: wide('x,Trial 1,Trial 2,Trial 3', TWO_BY_THREE.slice(0, 3)) })
    const [{ groups, data }] = resolveFit(project, fit).datasets
    expect([groups, (data as { y: Float64Array }).y.length]).toEqual([undefined, 24])
  })
})

describe('a first fit is not grouped', () => {
  it.each([
    ['other units', wide('t,U 1 (V),U 2 (V),I 1 (A),I 2 (A)', TWO_BY_THREE.slice(1, 5))],
    ['symbols of quantities', wide('t,U1,U2,I1,I2', TWO_BY_THREE.slice(1, 5))],
    ['columns that disagree', wide('t,WT 1,WT 2,KO 1,KO 2', [100, -100, 60, 200].map(rising))],
    ['a column that names quantities', long('variable,t,value', (group, x, y) => [['U', 'I', 'P'][group], x, y])],
    [
      'a survey, whose rows make no curves',
      long('group,age,score', (group, x) => [['f', 'm', 'd'][group], x, (7 * x * x + group) % 11])
    ],
    ['the stages of one curve', long('stage,t,y', (group, x, y) => [['a', 'b', 'c'][group], x + 30 * group, y])]
  ])('by %s', async (_, text) => {
    const { fit, offer } = await opened({ text })
    expect([fit.grouping, offer]).toEqual([undefined, undefined])
  })

  it.each([
    ['3 columns look like groups', { text: wide('t,5 mM,10 mM,20 mM', [40, 70, 100].map(rising)) }],
    ['3 columns look like replicates', { text: wide('m,t1,t2,t3', TWO_BY_THREE.slice(0, 3)) }],
    ['2 tables have these columns', { sample: wide('t,y', [rising(90)]), background: wide('t,y', [rising(9)]) }]
  ])('but offers it where %s', async (text, files) => {
    const { fit, offer } = await opened(files)
    expect([fit.grouping, offer?.text]).toEqual([undefined, text])
  })
})

it.each(['t,A 1,t,A 2,t,A 3', '5 C t (s),5 C U (V),20 C t (s),20 C U (V),40 C t (s),40 C U (V)'])(
  'gives each curve of %s its own x',
  async (header) => {
    const rows = X.map((x) => [1, 2, 3].flatMap((n) => [n * x, rising(n)(x)]))
    const { project, offer } = await opened({ text: [header, ...rows].join('\n') })
    const { x } = resolveFit(project, offer!.fit).datasets[0].data as { x: Float64Array }
    expect([...x]).toEqual([1, 2, 3].flatMap((n) => X.map((value) => n * value)))
  }
)

it('knows of how many values an SD is', async () => {
  const { fit } = await opened({
    text: ['x,Mean,SD,N', ...X.map((x) => [x, rising(9)(x), 0.1 + x / 99, 3])].join('\n')
  })
  expect(fit.request.datasets[0].uncertainties).toMatchObject([{ replicates: 3 }])
})

describe('the model of a first fit', () => {
  const DOSES = [0, 1e-9, 1e-8, 3e-8, 1e-7, 3e-7, 1e-6, 1e-5, 1e-4]
  const response = (from: number, to: number, middle: number) => (x: number) => to + (from - to) / (1 + x / middle)

  async function chosen(text: string) {
    const { project, fit } = await opened({ text })
    const sizes = new Set<number>()
    const modelled = await suggestModel(project, fit, async (request) => {
      sizes.add((request.datasets[0].data as { y: Float64Array }).y.length)
      return runFit(request).result
    })
    const { data, model } = modelled.request.datasets[0]
    return { id: recognise(data, model)?.entry.id, fit: modelled, sizes: [...sizes] }
  }

  it.each([
    ['dose-response', 5, 100],
    ['inhibition', 100, 5]
  ])('is %s for doses, with a log axis and local parameters', async (name, from, to) => {
    const curves = [1e-7, 1e-7, 1e-6, 1e-6].map((middle) => response(from, to, middle))
    const { id, fit } = await chosen(wide('Conc (M),WT 1,WT 2,KO 1,KO 2', curves, DOSES))
    expect([id, fit.style.axes?.x?.log]).toEqual([name, true])
    expect(Object.values(fit.request.parameters ?? {})).toEqual(Array(4).fill({ local: true }))
  })

  it('takes the logarithm of a dose as such', async () => {
    const logs = DOSES.slice(1).map(Math.log10)
    const { id } = await chosen(wide('log[Agonist],Response', [(x) => response(5, 100, 2e-7)(10 ** x)], logs))
    expect(id).toBe('log-dose-response')
  })

  it('stays a line for a calibration over decades', async () => {
    expect((await chosen(wide('Conc (M),Area', [(x) => 3e8 * x + 20], DOSES))).id).toBe('line')
  })

  it('is tried on single wells, and not on the dead ones', async () => {
    const wells = ['A', 'B'].flatMap((row) => [1, 2, 3, 4, 5, 6].map((n) => row + n))
    const curves = wells.map((_, n) => (x: number) => (n < 3 ? 5 : 5 + 200 * Math.exp(-x / n)))
    const times = Array.from({ length: 30 }, (_, n) => n)
    expect(await chosen(wide(`Time,${wells}`, curves, times))).toMatchObject({ id: 'decay', sizes: [30] })
  })
})
