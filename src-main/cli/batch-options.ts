/** From the options of the batch commands to their settings. */
import { existsSync } from 'node:fs'
import { batchModelOf } from '@shared/batch/models'
import type { Analyses, BatchModel } from '@shared/batch/settings'
import type { BootstrapMethod, Method } from '@shared/contract/request'
import { InputError } from '@shared/input-error'
import { entryOf, mapValues } from '@shared/records'
import type { RunOptions } from '../batch/run-chunks'
import { assignments, interval, numberList, type ParameterOptions, parameterSettings } from './arguments'

export interface ModelOptions extends ParameterOptions {
  model?: string
  variable?: string
  curve?: string
  derived?: string
}

export interface FittingOptions extends ModelOptions {
  excludeZeros?: boolean
  method?: Method
  bootstrap?: number
  bootstrapMethod?: BootstrapMethod
  groups?: string
  keepRecords?: number
  keepData?: boolean
  replicates?: string | true
  convergence?: number
  startRanges?: string
  pair?: string
  seed?: number
  out?: string
  jobs?: number
  shard?: string
  overwrite?: boolean
}

export const wordList = (text: string | undefined): string[] | undefined => text?.split(',').map((word) => word.trim())

/** A list of numbers, or else the name of a file. */
export function numbersOrPath(text: string, option: string): number[] | string {
  return (text.includes(',') && !existsSync(text)) || /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(text)
    ? numberList(text, option)
    : text
}

/** `earlier` holds where the options say nothing. */
export async function modelFrom(options: ModelOptions, earlier?: BatchModel): Promise<BatchModel> {
  const read =
    options.curve === undefined ? undefined : await (await import('./curve-options')).storedCurvesFrom(options.curve)
  const curves = { ...earlier?.curves, ...read }
  const kept = earlier && read ? { ...earlier, curves } : earlier
  const model = options.model === undefined ? kept : batchModelOf(options.model, options.variable, curves)
  if (!model) throw new InputError('--model is missing. Give a formula, or a name such as byo.')
  const bounded = new Set(assignments(options.bounds, '--bounds').map(([name]) => name))
  const given = mapValues(parameterSettings(options), (settings, name) => ({
    ...entryOf(model.parameters, name),
    ...(bounded.has(name) && { min: undefined, max: undefined }),
    ...settings
  }))
  return {
    ...model,
    parameters: { ...model.parameters, ...given },
    derived: { ...model.derived, ...Object.fromEntries(assignments(options.derived, '--derived')) }
  }
}

export function analysesFrom(options: FittingOptions, earlier: Analyses = {}): Analyses {
  const {
    bootstrap: refits = earlier.bootstrap?.count,
    convergence: starts = earlier.convergence?.count,
    replicates
  } = options
  const pair = wordList(options.pair)
  if (pair && pair.length !== 2) throw new InputError('--pair takes two parameters, as in k,A.')
  if (refits === 1 || starts === 1)
    throw new InputError(`--${refits === 1 ? 'bootstrap' : 'convergence'} needs at least 2 refits, or 0 for none.`)
  const { method = 'data', groups, records, keepData } = earlier.bootstrap ?? {}
  const needless = [
    options.bootstrapMethod && !refits && '--bootstrap-method needs --bootstrap',
    options.groups &&
      !(refits && (options.bootstrapMethod ?? method) === 'stratified') &&
      '--groups needs --bootstrap and --bootstrap-method stratified',
    options.startRanges && !starts && '--start-ranges needs --convergence'
  ].find(Boolean)
  if (needless) throw new InputError(`${needless}. Add that, or leave it out.`)
  const ranges = assignments(options.startRanges, '--start-ranges').map(
    ([name, text]) => [name, interval(text, '--start-ranges')] as const
  )
  return {
    excludeZeros: options.excludeZeros ?? earlier.excludeZeros,
    seed: options.seed ?? earlier.seed ?? 0,
    bootstrap: refits
      ? {
          count: refits,
          method: options.bootstrapMethod ?? method,
          groups: wordList(options.groups) ?? groups,
          records: options.keepRecords ?? records,
          keepData: options.keepData ?? keepData
        }
      : undefined,
    replicates: replicates === true ? 'repeats' : (wordList(replicates) ?? earlier.replicates),
    convergence: starts
      ? { count: starts, ranges: { ...earlier.convergence?.ranges, ...Object.fromEntries(ranges) } }
      : undefined,
    pair: pair ? [pair[0], pair[1]] : earlier.pair,
    method: options.method ?? earlier.method
  }
}

export function shardFrom(text: string | undefined): RunOptions['shard'] {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text ?? '') ?? []).map(Number)
  if (text !== undefined && !(count >= 1 && index <= count))
    throw new InputError(`--shard: "${text}" is not of the form I/N with I from 1 to N. Write it as in 3/16.`)
  return text === undefined ? undefined : { index, count }
}
