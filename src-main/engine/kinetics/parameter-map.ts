import { modelValues } from '@shared/batch/model-values'
import { freeNames } from '@shared/batch/models'
import type { BatchSettings, MapAxis, MapSettings } from '@shared/batch/settings'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { tabulate } from '@shared/numeric/arrays'
import { entryOf } from '@shared/records'
import { requireParameter } from '../problem/read-parameters'
import { Random } from '../random'
import type { Truth } from './pool'

function valueAt({ from, to, log }: MapAxis, share: number): number {
  return share === 1 ? to : log ? from * (to / from) ** share : from + share * (to - from)
}

function trueValues({ model }: BatchSettings, { axes, size, isRandom }: MapSettings, random: Random): Truth {
  const free = freeNames(model)
  for (const { name, from, to, log } of axes) {
    requireParameter(name, free, 'The map')
    if (!(from < to) || (log && from <= 0))
      throw new InputError(
        `The range of ${name} must rise${log ? ' from above 0' : ''}, and it runs from ${from} to ${to}.`
      )
  }
  if (axes[0].name === axes[1].name) throw new InputError('The map needs two different parameters.')
  const side = Math.floor(Math.sqrt(size)) + 1
  const rows = isRandom ? size : side * side
  const shareOf = (row: number, d: number): number =>
    isRandom ? random.uniform() : (d === 0 ? Math.floor(row / side) : row % side) / (side - 1)
  return new Map(
    free.map((name) => {
      const d = axes.findIndex((axis) => axis.name === name)
      const start = entryOf(model.parameters, name)?.start ?? NaN
      if (d < 0 && Number.isNaN(start))
        throw new InputError(
          `${name} is on neither axis of the map. Fix it, or give its true value as its start value.`
        )
      return [name, tabulate(rows, (row) => (d < 0 ? start : valueAt(axes[d], shareOf(row, d))))]
    })
  )
}

/** Noisy rows, one after the other, over a range of two parameters. */
export function simulateMap(
  settings: BatchSettings,
  map: MapSettings
): { truth: Truth; y: Float64Array; rows: number } {
  const { model, x } = settings
  const { noise = 0, relativeNoise = 0, keepNegative } = map
  if (map.size * x.length > LIMITS.cells / 2)
    throw new InputError('The map would have too many points. Use fewer rows.')
  const random = new Random(settings.seed ?? 0)
  const truth = trueValues(settings, map, random)
  const rows = truth.get(map.axes[0].name)?.length ?? 0
  const y = new Float64Array(rows * x.length)
  x.forEach((place, sample) =>
    modelValues(model, rows, (name) => (name === model.variable ? place : truth.get(name))).forEach((exact, row) => {
      const noisy = (exact + noise * random.normal()) * (1 + relativeNoise * random.normal())
      y[row * x.length + sample] = keepNegative ? noisy : Math.max(0, noisy)
    })
  )
  return { truth, y, rows }
}
