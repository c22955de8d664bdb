/** `npm run bench [WORD...]`: Fitwright beside its peers, as Markdown tables. Words choose the cases by name. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'vite'
import { alias, NODE_TARGET, ROOT } from '../../scripts/build-settings.mjs'
import { hasDisplay, ON_VIRTUAL_DISPLAY } from '../../scripts/electron-runtime.mjs'
import { events, peak, PEAK, plate, system, writeColumns, writeKineticCsv, writePeakCsv } from './data.mjs'
import { canPin, fastestOf, measure, pythonWith } from './measure.mjs'

const folder = mkdtempSync(join(tmpdir(), 'fitwright-bench-'))
const [file, results] = [join(folder, 'data'), join(folder, 'batch')]
await build({
  configFile: false,
  logLevel: 'warn',
  resolve: { alias },
  ssr: { noExternal: true },
  build: {
    ssr: join(ROOT, 'tests/bench/engine-cases.ts'),
    target: NODE_TARGET,
    outDir: join(ROOT, 'out/bench'),
    rolldownOptions: { output: { format: 'cjs', entryFileNames: '[name].js' } }
  }
})

const PYTHONS = Object.fromEntries(['scipy', 'iminuit', 'lmfit'].map((name) => [name, pythonWith(name)]))
const engine = (name) => [process.execPath, join(ROOT, 'out/bench/engine-cases.js'), name, file]
const cli = (...words) => [process.execPath, join(ROOT, 'out/cli/fitwright.js'), ...words]
const inWindow = (...words) => [
  ...(hasDisplay() ? [] : ON_VIRTUAL_DISPLAY),
  process.execPath,
  join(ROOT, 'tests/bench/window.mjs'),
  ...words
]
const peer = (title, name, python = 'scipy') => ({
  title,
  command: PYTHONS[python] && [PYTHONS[python].path, join(ROOT, 'tests/bench/peers.py'), name, file]
})
const START = Object.entries(PEAK.start)
  .map((entry) => entry.join('='))
  .join()

const CURVE_FIT = peer('`curve_fit`', 'peak_scipy')
const PEAK_PEERS = [
  CURVE_FIT,
  peer('`curve_fit` with a Jacobian', 'peak_scipy_jacobian'),
  peer('iminuit', 'peak_iminuit', 'iminuit'),
  peer('lmfit', 'peak_lmfit', 'lmfit')
]
const ofPeak = (name, title, size, peers = []) => ({
  name,
  title,
  size,
  peers,
  write: (n) => writeColumns(file, peak(n)),
  command: engine(name)
})
const ofSystem = (name, key, title, size, more) => ({
  name,
  title,
  size,
  write: (n) => writeColumns(file, system(key, n)),
  command: engine(`${key}-unaided`),
  ...more
})
const ofBatch = (title, size, flags, more) => ({
  name: 'batch',
  title,
  size,
  write: (n) => writeKineticCsv(file, n),
  command: cli('batch', file, '--model', 'byo', '--out', results, ...flags.split(' ')),
  before: () => rmSync(results, { recursive: true, force: true }),
  answer: () =>
    // The summary of a million rows is too long for one string.
    readFileSync(join(results, 'summary.csv'))
      .toString('latin1', 0, 2 ** 16)
      .split('\n', 3)
      .slice(1)
      .flatMap((line) => [1, 8].map((column) => Number(line.split(',')[column]))),
  ...more
})

/** `answer` reads Fitwright's numbers where it does not print them. `per` divides its time. */
const CASES = [
  ...[100, 1e4, 1e6].map((size) => ofPeak('peak', 'Gaussian on a background, compiled model', size, PEAK_PEERS)),
  ...[100, 1e4, 1e6].map((size) => ofPeak('peak-request', 'The same as a whole request', size, [CURVE_FIT])),
  ...[100, 1e6].map((size) => ofPeak('peak-unaided', 'The same with no start values', size)),
  {
    name: 'csv',
    title: 'CSV file to result, whole process',
    size: 1e6,
    rounds: 5,
    write: (n) => writePeakCsv(file, n),
    command: cli('fit', file, '--model', PEAK.formula, '--start', START, '--json'),
    answer: ({ parameters }) =>
      ['value', 'error'].flatMap((field) => Object.values(parameters).map((estimate) => estimate[field])),
    peers: [peer('`loadtxt` + `curve_fit`', 'csv_scipy')]
  },
  {
    name: 'unbinned',
    title: 'Unbinned likelihood with errors',
    size: 1e6,
    write: (n) => writeColumns(file, events(n)),
    command: engine('unbinned'),
    peers: [peer('iminuit', 'unbinned_iminuit', 'iminuit')]
  },
  ofSystem('predator-prey', 'predator-prey', 'Predator and prey from near start values, whole request', 25, {
    command: engine('predator-prey'),
    peers: [peer('`odeint` + `curve_fit`', 'predator_prey_scipy')]
  }),
  ...[
    ['predator-prey', 'Predator and prey', 25],
    ['pendulum', 'A wide pendulum over ten periods', 200],
    ['enzyme', 'The enzyme mechanism', 40],
    ['stiff', 'Two rates more than six decades apart', 40]
  ].map(([key, title, size]) =>
    ofSystem('systems-unaided', key, `${title}, with no start values`, size, { rounds: 1, isFixedSize: true })
  ),
  {
    name: 'groups',
    title: 'Wells with three local parameters and one shared, with no start values',
    size: 384,
    write: (n) => writeColumns(file, plate(n)),
    command: engine('groups'),
    peers: [peer('sparse `least_squares` from 10 % off', 'groups_scipy')]
  },
  ofBatch('Batch with 1000 bootstraps, whole process, per refit', 5000, '--bootstrap 1000', {
    per: 1000,
    peers: [peer('warm `curve_fit` with bounds', 'refits_scipy')]
  }),
  ofBatch(
    'Batch with 100 bootstraps and 20 convergence refits',
    100_000,
    '--bootstrap 100 --convergence 20 --start-ranges k=0:10',
    { name: 'large-batch', rounds: 1 }
  ),
  { ...ofPeak('band', 'Resampled band, 5000 draws at 300 x', 100, [peer('NumPy', 'band_numpy')]), isFixedSize: true },
  ofPeak('correlated', 'x errors and a correlated source', 1000),
  {
    name: 'pdf',
    title: 'CSV file to PDF, whole process',
    size: 100,
    rounds: 7,
    write: (n) => writePeakCsv(file, n),
    command: cli('fit', file, '--model', 'gaussian', '--out', join(folder, 'figure.pdf'))
  },
  {
    name: 'edit',
    title: 'In the app, an edit to the redrawn fit',
    size: 1000,
    isInWindow: true,
    write: (n) => writePeakCsv(`${file}.csv`, n),
    command: inWindow('edit', `${file}.csv`)
  },
  {
    name: 'launch',
    title: 'Launch to a usable window',
    isInWindow: true,
    isFixedSize: true,
    write() {},
    command: inWindow('launch')
  }
]

const short = (value) => Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString('en-US')
const time = (seconds) =>
  seconds < 1e-3 ? `${short(1e6 * seconds)} µs` : seconds < 1 ? `${short(1e3 * seconds)} ms` : `${short(seconds)} s`
const memory = ({ megabytes }) => (megabytes ? `${Math.round(megabytes)} MB` : '–')
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`)
const header = (...cells) => [cells, cells.map(() => '---')].forEach((line) => row(...line))
const MODES = canPin ? [true, false] : [false]

function own(entry, size, isPinned) {
  entry.before?.()
  const run = measure(entry.command, isPinned)
  return {
    ...run,
    seconds: run.seconds / (entry.per ? entry.per * size : 1),
    megabytes: entry.isInWindow ? NaN : run.megabytes,
    answer: entry.answer?.(run) ?? run.answer
  }
}

/** Values to 0.5 % and errors to 2 %: Minuit takes its errors from differences, and the draws of a band differ. */
function checkAgreement(title, ours, theirs) {
  if (
    ours.length === theirs.length &&
    ours.every((value, n) => Math.abs(value / theirs[n] - 1) < (n < ours.length / 2 ? 0.005 : 0.02))
  )
    return
  console.error(`${title} disagrees: ${theirs} against Fitwright's ${ours}`)
  process.exitCode = 1
}

const words = process.argv.slice(2).filter((word) => word !== '--no-growth')
const chosen = CASES.filter(({ name }) => words.length === 0 || words.includes(name))
const versions = Object.entries(PYTHONS).map(([name, python]) => `${name} ${python?.version ?? 'missing'}`)
console.log(`${cpus().length} × ${cpus()[0].model}; Node.js ${process.versions.node}, ${versions.join(', ')}\n`)
header('Work', 'Size', ...(canPin ? ['One core'] : []), 'All cores', 'Peak memory')
for (const entry of chosen) {
  entry.write(entry.size)
  const present = entry.peers?.filter(({ command }) => command) ?? []
  const runs = MODES.map((isPinned) =>
    fastestOf(
      [
        () => own(entry, entry.size, isPinned),
        ...present.map(
          ({ command }) =>
            () =>
              measure(command, isPinned)
        )
      ],
      entry.rounds ?? 3
    )
  )
  const ours = runs.map(([first]) => first)
  entry.last = ours.at(-1)
  row(
    `**${entry.title}**`,
    entry.size?.toLocaleString('en-US') ?? '',
    ...ours.map(({ seconds }) => time(seconds)),
    memory(entry.last)
  )
  for (const other of entry.peers ?? []) {
    const { title, command } = other
    const theirs = command ? runs.map((all) => all[1 + present.indexOf(other)]) : []
    if (command) checkAgreement(title, entry.last.answer, theirs[0].answer)
    row(
      title,
      '',
      ...MODES.map((_, n) =>
        command ? `${time(theirs[n].seconds)} (${short(theirs[n].seconds / ours[n].seconds)}×)` : 'missing'
      ),
      memory(theirs.at(-1) ?? {})
    )
  }
}

if (!process.argv.includes('--no-growth')) {
  console.log()
  header('At ten times the size, on all cores', 'Size', 'Time', 'Peak memory')
  for (const entry of chosen.filter(({ isFixedSize }) => !isFixedSize)) {
    const size = 10 * entry.size
    entry.write(size)
    const [large] = fastestOf([() => own(entry, size, false)], entry.name.endsWith('batch') ? 1 : 2)
    row(
      entry.title,
      size.toLocaleString('en-US'),
      `${time(large.seconds)} (${short(large.seconds / entry.last.seconds)}×)`,
      large.megabytes ? `${memory(large)} (${short(large.megabytes / entry.last.megabytes)}×)` : '–'
    )
  }
}
rmSync(folder, { recursive: true })
