/** Reduces the rows of a batch to what a figure can show. */
import type { Cloud, CloudRequest } from '@shared/batch/results'
import { extent, indicesWhere, pick, tabulate } from '@shared/numeric/arrays'
import { thinnedIndices } from '@shared/numeric/thinning'
import type { BatchResults } from './results'

const MOST_POINTS = 11_000
const MOST_RANKED = 250
/** The height of the axes over their width, for which the hexagons are regular. */
const ASPECT = 0.8

/** Each point goes to the nearer centre of two rectangular lattices, the second shifted by half a cell. */
function hexagons(
  u: Float64Array,
  v: Float64Array,
  color: Float64Array | undefined
): Pick<Cloud, 'x' | 'y' | 'values' | 'pitch'> {
  const across = Math.round(Math.min(color ? 30 : 48, Math.max(8, Math.sqrt(u.length) / (color ? 2.5 : 1.5))))
  const down = Math.round((across * ASPECT) / Math.sqrt(3))
  const [[left, right], [bottom, top]] = [extent(u), extent(v)]
  const pitch: [number, number] = [(right - left || 1) / across, (top - bottom || 1) / down]
  const cells = new Map<number, { x: number; y: number; rows: number; total: number }>()
  for (let n = 0; n < u.length; n++) {
    const [a, b] = [(u[n] - left) / pitch[0], (v[n] - bottom) / pitch[1]]
    const distance = (i: number, j: number): number => (a - i) ** 2 + 3 * (b - j) ** 2
    const isShifted = distance(Math.floor(a) + 0.5, Math.floor(b) + 0.5) < distance(Math.round(a), Math.round(b))
    const [i, j] = isShifted ? [Math.floor(a) + 0.5, Math.floor(b) + 0.5] : [Math.round(a), Math.round(b)]
    const key = 2000 * i + 2 * j
    const cell = cells.get(key) ?? { x: left + i * pitch[0], y: bottom + j * pitch[1], rows: 0, total: 0 }
    if (cell.rows++ === 0) cells.set(key, cell)
    cell.total += color?.[n] ?? 0
  }
  const all = [...cells.values()]
  return {
    x: Float64Array.from(all, ({ x }) => x),
    y: Float64Array.from(all, ({ y }) => y),
    values: Float64Array.from(all, ({ rows, total }) => (color ? total / rows : rows)),
    pitch
  }
}

function ranked(results: BatchResults, rows: number[], { y: name, logY, logX, window = [] }: CloudRequest): Cloud {
  const [values] = results.read(name)
  const order = results.sorted(
    rows.filter((row) => (logY ? values[row] > 0 : Number.isFinite(values[row]))),
    { column: name, isFalling: true }
  )
  const [first, last] = [
    Math.max(1, Math.ceil(window[0] ?? 1)),
    Math.min(order.length, Math.floor(window[1] ?? Infinity))
  ]
  const size = Math.max(0, Math.min(MOST_RANKED, last - first + 1))
  const rankAt = (share: number): number =>
    Math.round(logX && last - first >= size ? first * (last / first) ** share : first + share * (last - first))
  const ranks = Float64Array.from(new Set(tabulate(size, (n) => rankAt(n / Math.max(1, size - 1)))))
  const shown = ranks.map((rank) => order[rank - 1])
  const y = pick(values, shown)
  const cloud = {
    x: ranks,
    y,
    rows: shown,
    flags: pick(results.flags(), shown),
    drawnFrom: last - first >= ranks.length ? last - first + 1 : undefined,
    leftOut: rows.length - order.length
  }
  const quantity = name.replace(/^bs_(.*)_(mean|50%)$/, '$1')
  if (!results.folder.config.quantities.includes(quantity)) return cloud
  const [low, high, error] = results
    .read(`bs_${quantity}_2.5%`, `bs_${quantity}_97.5%`, `${quantity}_error`)
    .map((column) => pick(column, shown))
  if (results.folder.config.settings.bootstrap) return { ...cloud, low, high, interval: '95 % bootstrap interval' }
  if (name !== quantity) return cloud
  return {
    ...cloud,
    low: y.map((value, n) => value - error[n]),
    high: y.map((value, n) => value + error[n]),
    interval: '±1σ'
  }
}

export function cloudOf(results: BatchResults, rows: number[], request: CloudRequest): Cloud {
  if (request.kind === 'ranked') return ranked(results, rows, request)
  const { logX, logY, window = [] } = request
  const [x, y, color] = results.read(request.x, request.y, ...(request.color ? [request.color] : []))
  const placed = rows.filter(
    (row) => Number.isFinite(x[row] + y[row] + (color?.[row] ?? 0)) && !(logX && x[row] <= 0) && !(logY && y[row] <= 0)
  )
  const inSight = placed.filter(
    (row) =>
      !(
        x[row] < (window[0] ?? NaN) ||
        x[row] > (window[1] ?? NaN) ||
        y[row] < (window[2] ?? NaN) ||
        y[row] > (window[3] ?? NaN)
      )
  )
  const leftOut = rows.length - placed.length
  const [u, v] = [pick(x, inSight), pick(y, inSight)]
  if (request.kind === 'points') {
    const shown = pick(
      inSight,
      u.length <= MOST_POINTS
        ? indicesWhere(u.length, () => true)
        : thinnedIndices(u, [v], { most: MOST_POINTS, logX, logY })
    )
    return {
      x: pick(x, shown),
      y: pick(y, shown),
      rows: shown,
      values: color && pick(color, shown),
      flags: pick(results.flags(), shown),
      drawnFrom: shown.length < u.length ? u.length : undefined,
      leftOut
    }
  }
  const cells = hexagons(logX ? u.map(Math.log10) : u, logY ? v.map(Math.log10) : v, color && pick(color, inSight))
  const back = (values: Float64Array, isLog: boolean): Float64Array =>
    isLog ? values.map((value) => 10 ** value) : values
  return { ...cells, x: back(cells.x, logX), y: back(cells.y, logY), leftOut }
}
