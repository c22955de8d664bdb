import { join } from 'node:path'
import { batchModelOf, freeNames, parameterNames, USUAL_DRAWS, USUAL_X } from '@shared/batch/models'
import { type Distribution, fractionsSchema, poolSchema } from '@shared/batch/settings'
import { validate } from '@shared/contract/validate'
import { InputError } from '@shared/input-error'
import { readCounts, writeFractions, writePool } from '../batch/kinetics-files'
import { requireParameter } from '../engine/problem/read-parameters'
import { assignments, curveSources, interval, numberFrom, numberList } from './arguments'
import { modelFrom, type ModelOptions, numbersOrPath, wordList } from './batch-options'
import { refuseOverwriting } from './targets'
import { tell } from './terminal'

interface SimulateOptions extends ModelOptions {
  out: string
  x?: string
  sequences?: number
  depth?: number
  draw?: string
  from?: string
  noise?: number
  relativeNoise?: number
  expected?: boolean
  seed?: number
}

type FractionOptions = Partial<
  Record<'x' | 'inputs' | 'dropSamples' | 'spikeIn' | 'centre', string> & Record<'radius' | 'centreRadius', number>
> & { out: string; amounts: string }

function distributionFrom(text: string): Distribution {
  const [, kind, range] = /^(lognormal|uniform):(.*)$/.exec(text) ?? []
  if (!kind && text.includes(':'))
    throw new InputError(`--draw: "${text}" is none of lognormal:LOW:HIGH, uniform:LOW:HIGH and a number.`)
  const [from, to] = kind ? interval(range, '--draw') : Array<number>(2).fill(numberFrom(text, '--draw'))
  return { kind: kind === 'lognormal' || kind === 'uniform' ? kind : 'constant', from, to }
}

export async function simulateCommand(options: SimulateOptions): Promise<void> {
  const { sequences = 1000, depth = 40, noise, relativeNoise, seed } = options
  const model = await modelFrom(options, batchModelOf('byo'))
  const given = assignments(options.draw, '--draw')
  for (const [name] of given) requireParameter(name, ['p0', ...freeNames(model)], '--draw')
  for (const [name] of assignments(options.fix, '--fix')) requireParameter(name, parameterNames(model), '--fix')
  refuseOverwriting([options.from, ...curveSources(options.curve)], { out: join(options.out, 'truth.csv') })
  const draws = { ...USUAL_DRAWS, ...Object.fromEntries(given.map(([name, text]) => [name, distributionFrom(text)])) }
  const x = options.x ? numberList(options.x, '--x') : [-1, ...USUAL_X]
  const settings = validate(poolSchema, { model, x, sequences, depth, draws, noise, relativeNoise, seed }, 'pool')
  for (const line of await writePool(options.out, settings, { earlier: options.from, withExpected: options.expected }))
    tell(line)
}

export async function fractionsCommand(
  paths: string[],
  { out, radius = 2, centreRadius = 2, ...options }: FractionOptions
): Promise<void> {
  refuseOverwriting([...paths, options.amounts, options.x ?? ''], { out })
  const settings = {
    ...options,
    amounts: numbersOrPath(options.amounts, '--amounts'),
    x: options.x && numbersOrPath(options.x, '--x'),
    inputs: wordList(options.inputs),
    dropSamples: wordList(options.dropSamples),
    spikeIn: options.spikeIn && { sequence: options.spikeIn, radius },
    centre: options.centre && { sequence: options.centre, radius: centreRadius }
  }
  for (const line of await writeFractions(out, await readCounts(paths), validate(fractionsSchema, settings, 'options')))
    tell(line)
}
