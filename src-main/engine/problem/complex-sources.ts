/** The sources of complex data, spread over their real and their imaginary parts. */
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { sum, tabulate } from '@shared/numeric/arrays'
import { count } from '@shared/words'
import type { Dataset, Source } from './problem'

/** An error of x moves both parts of its point together, which takes a matrix. */
function overBothParts(source: Source, twins: Source['parts'], datasets: readonly Dataset[]): Source {
  const { parts, correlation } = source
  const points: number[] = []
  const twinPoints: number[] = []
  for (const { dataset, size } of parts)
    for (let i = 0; i < size.length; i++) {
      if (datasets[dataset].complex) twinPoints.push(points.length)
      points.push(points.length)
    }
  const all = [...points, ...twinPoints]
  if (all.length > LIMITS.matrixSize)
    throw new InputError(
      `An x uncertainty ties the ${count(all.length, 'part')} of complex data together, and the limit is ${LIMITS.matrixSize}. Switch it off, or fit fewer points.`
    )
  const between = (a: number, b: number): number =>
    a === b ? 1 : typeof correlation === 'number' ? correlation : correlation[a][b]
  return {
    ...source,
    parts: [...parts, ...twins],
    correlation: all.map((a) => tabulate(all.length, (n) => between(a, all[n])))
  }
}

/** A source on y holds for each part independently. */
export function withImaginaryParts(source: Source, datasets: readonly Dataset[]): Source[] {
  const twins = source.parts.flatMap(({ dataset, size }) => {
    const { complex } = datasets[dataset]
    return complex ? { dataset: complex.other, size } : []
  })
  if (twins.length === 0) return [source]
  if (typeof source.follows === 'number') return [overBothParts(source, twins, datasets)]
  if (typeof source.correlation !== 'number' && sum(twins.map(({ size }) => size.length)) < source.correlation.length)
    throw new InputError('A covariance matrix is shared by complex and real data. Give each its own.')
  const own: Source = { ...source, follows: source.follows === 'model' ? 'modulus' : source.follows }
  return [own, { ...own, parts: twins }]
}
