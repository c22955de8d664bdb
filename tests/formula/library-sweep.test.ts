/** Every library model on noisy data, over seeds, scales, ranges and spacings of x. */
import { buildNode } from '@shared/formula/build'
import { expect, test } from 'vitest'
import type { DatasetRequest } from '@shared/contract/request'
import { evaluate } from '@shared/formula/evaluate'
import { Graph } from '@shared/formula/graph'
import { libraryModel } from '@shared/formula/library'
import { parseFormula } from '@shared/formula/parse'
import { namesIn } from '@shared/formula/syntax'
import { mapValues } from '@shared/records'
import { Random } from '@main/engine/random'
import { evenly, fit, times, total } from '../engine/support/requests'
import { valueOf } from './arbitraries'
import { MODEL_NAMES } from './library-names'

/** A system takes longer, and gets one fit with even and one with logarithmic spacing. */
const seedsFor = (name: string): number =>
  Number(process.env.LIBRARY_RUNS ?? (libraryModel(name)!.entry.isSystem ? 2 : 6))

/** The power of x's unit in each parameter's. A list holds where the name means something else. */
const POWERS: [RegExp, number][] = [
  [/^(tau|mu|sigma|w|x\d|y0|f_c|Km|E_?a|[EI]C50)/, 1],
  [/^(k.*|r|f|B1)$/, -1],
  [/^B2$/, -2]
]
const OWN_POWERS: Record<string, Record<string, number>> = {
  proportional: { a: -1 },
  line: { a: -1 },
  polynomial: { c1: -1, c2: -2 },
  inverse: { a: 1 },
  'inverse-square': { a: 2 },
  exponential: { a: -1 },
  'velocity-resonance': { a: 1, b: 2, c: 2 },
  'amplitude-resonance': { a: 2, b: 2, c: 2 },
  'arrhenius-time': { tau_0: 0 },
  hill: { K: 1 },
  plane: { a: -1, b: -1 },
  sir: { beta: -1, gamma: -1 },
  'predator-prey': { m: -1 },
  pendulum: { omega: -1, gamma: -1, v0: -1 },
  'fall-with-drag': { g: -2, k: 0 },
  heater: { q: -1, t_off: 1 }
}
/** A place or a share that is moved as far as a width would leave the data, or its neighbours. */
const isPlace = (name: string): boolean => /^(mu|x\d|y0|f\d)/.test(name)

function instanceOf(name: string, seed: number) {
  const random = new Random(seed)
  const model = libraryModel(name)!
  const { id, describes } = model.entry
  // The logarithm of a dose has no unit to change.
  const scale = 10 ** ((id === 'log-dose-response' ? 0 : 12) * (random.uniform() - 0.5))
  const names = namesIn(parseFormula(model.formula)).filter((key) => key !== 'x' && key !== 'y')
  const truth = Object.fromEntries(
    names.map((key) => {
      const power = OWN_POWERS[id]?.[key] ?? POWERS.find(([form]) => form.test(key))?.[1] ?? 0
      const spread = isPlace(key) || id === 'tan' ? 0.05 : 0.4
      return [key, (model.example?.[key] ?? 1) * Math.exp(spread * (2 * random.uniform() - 1)) * scale ** power]
    })
  )
  const root = buildNode(new Graph(), parseFormula(model.formula), { time: 'x', span: [0, scale] })
  const f = (x: number, y = 0): number => evaluate(root, (key) => truth[key] ?? (key === 'x' ? x : y))
  const derived = mapValues(model.derived ?? {}, (formula) => valueOf(formula, truth))
  const parameters = mapValues(model.domain ?? {}, (domain) => ({ domain }))
  const request = (dataset: Omit<DatasetRequest, 'model'>) => ({
    datasets: [{ ...dataset, model: model.formula }],
    derived: model.derived,
    parameters
  })
  if (describes === 'density') {
    const edges = evenly(0, scale * (1 + random.uniform() / 2), 41)
    const areas = times(40, (bin) => total(times(10, (n) => f(edges[bin] + ((n + 0.5) / 10) * edges[1]))) * edges[1])
    const counts = areas.map((area) => random.poisson(2000 * area))
    return { model, derived, request: request({ data: { type: 'histogram', edges, counts }, normalize: true }) }
  }
  // Filters and resonances are measured over decades; a wave needs points on each swing.
  const isFilter = /pass|resonance/.test(id)
  const top = id === 'tan' ? 1 : isFilter ? 10 ** (2 * random.uniform()) : 1 + random.uniform() / 2
  const bottom = isFilter ? 0.003 : id.startsWith('arrhenius') ? 0.3 : 0.02
  const isLog = describes !== 'surface' && (seed % 2 === 1 || top > 1.5)
  const shares = evenly(0, 1, 144)
  const along = shares.map((t) => scale * (isLog ? bottom * (top / bottom) ** t : bottom + (top - bottom) * t))
  const x = describes === 'surface' ? shares.map((_, i) => (scale * (i % 12)) / 11) : along
  const y = shares.map((_, i) => (scale * Math.floor(i / 12)) / 3)
  const exact = x.map((at, i) => f(at, y[i]))
  const height = Math.max(...exact) - Math.min(...exact)
  const sigmas = exact.map((value) => 0.01 * (isFilter && seed % 3 === 0 ? value : height))
  const pulls = exact.map(() => random.normal())
  const data = { type: 'xy' as const, x: describes === 'surface' ? { x, y } : x }
  const measured = exact.map((value, i) => value + sigmas[i] * pulls[i])
  return {
    model,
    derived,
    trueChi2: total(pulls.map((pull) => pull * pull)),
    request: request({ data: { ...data, y: measured }, uncertainties: [{ value: sigmas }] })
  }
}

function faultsOf(name: string, seed: number): string[] {
  const { model, derived, trueChi2 = Infinity, request } = instanceOf(name, seed)
  const result = fit(request)
  if (!((result.statistics.chi2 ?? NaN) <= trueChi2 + 1e-3)) return [`χ² ${result.statistics.chi2}`]
  const outside = Object.entries(model.domain ?? {}).filter(([key, { min = -Infinity, max = Infinity }]) => {
    const value = result.parameters[key].value!
    return value < min || value > max
  })
  const wrong = Object.entries(derived).filter(([key, value]) => {
    const { value: found, error } = result.derived[key]
    // The edges of a pulse are known only to the spacing of the points, and have no error.
    return !(Math.abs(found! - value) <= (name === 'square-pulse' ? 0.1 * value : 5 * error!))
  })
  return [...outside.map(([key]) => `${key} outside its domain`), ...wrong.map(([key]) => `${key} is wrong`)]
}

test.each(MODEL_NAMES)(
  '%s stays in its domain, and its derived quantities are within five errors of the truth',
  (name) => {
    const faults = times(seedsFor(name), (seed) => faultsOf(name, seed).map((fault) => `seed ${seed}: ${fault}`))
    expect(faults.flat()).toEqual([])
  }
)
