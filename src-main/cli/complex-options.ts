/** `fit --y-imag` and `--phase`. The columns' headings say whether they are in dB or radians, or negated. */
import { InputError } from '@shared/input-error'
import { describeComplex, guessComplexFit } from '@shared/project/complex-fit'
import type { Column, Data, Table } from '@shared/project/project'
import { polarForm, signOf } from '@shared/table/complex-columns'
import { requireColumn } from './named-columns'
import { tell } from './terminal'

export interface ComplexOptions {
  yImag?: string
  phase?: string
}

export function secondColumn(table: Table, { yImag, phase }: ComplexOptions): Column | undefined {
  const named = yImag ?? phase
  return named === undefined ? undefined : requireColumn(table, named, yImag === undefined ? '--phase' : '--y-imag')
}

export function withSecondPart(table: Table, data: Data, options: ComplexOptions): Data {
  const { yImag, phase } = options
  const second = secondColumn(table, options)
  if (!second || data.type !== 'xy') return data
  if (yImag !== undefined && phase !== undefined)
    throw new InputError('--y-imag and --phase exclude each other. Give one of the two.')
  const first = table.columns.find(({ id }) => id === data.y) ?? second
  const complex =
    yImag === undefined
      ? { ...data, phase: second.id, ...polarForm(first, second) }
      : { ...data, yImag: second.id, ...signOf(second) }
  tell(`Note: ${describeComplex(table, complex)}`)
  return complex
}

export function tellOfSecondPart(table: Table): void {
  const data = guessComplexFit(table)?.dataset.data
  if (data?.type !== 'xy') return
  const numberOf = (id: unknown): number => table.columns.findIndex((column) => column.id === id) + 1
  const second = data.phase === undefined ? `--y-imag ${numberOf(data.yImag)}` : `--phase ${numberOf(data.phase)}`
  tell(`Note: the data look complex. To fit both parts: --x ${numberOf(data.x)} --y ${numberOf(data.y)} ${second}`)
}
