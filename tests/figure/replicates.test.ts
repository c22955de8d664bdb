import { describe, expect, it } from 'vitest'
import type { DatasetRequest } from '@shared/contract/request'
import type { Points } from '@shared/figure/chart'
import { placeOn, valueAt } from '@shared/figure/layout/scale'
import type { Area } from '@shared/figure/scene'
import type { FigureStyle } from '@shared/figure/style'
import { times } from '../engine/support/requests'
import { draw, flawsOf, pointsOf, textMarks, textOf } from './support'

/** 3 + 2x, with −1, 0 and +1 added at each x: the line through them is exact, and each SD is 1. */
function triplicates(doses: number[], rest: Partial<DatasetRequest> = {}): DatasetRequest {
  const x = doses.flatMap((dose) => [dose, dose, dose])
  return { data: { type: 'xy', x, y: x.map((at, i) => 3 + 2 * at + (i % 3) - 1) }, model: 'a*x + b', ...rest }
}
const LOG: FigureStyle = { axes: { x: { log: true } } }
const dataIn = ({ layers }: Area): Points => layers.find(({ element }) => /\.(data|lower)$/.test(element.key)) as Points

describe('a zero dose on a log axis', () => {
  const doses = triplicates([0, 0.01, 0.1, 1, 10])

  it('stands at the left under a 0, in both panels', () => {
    const scene = draw(doses, LOG)
    expect([...scene.hints, ...flawsOf(scene)]).toEqual([])
    const markers = scene.marks.flatMap((mark) => (mark.kind === 'path' && mark.fill === '#1a1a1a' ? [mark] : []))
    for (const { x, box } of scene.areas) {
      const zero = placeOn(x, 0)
      expect(zero).toBeGreaterThan(box.left)
      expect(zero).toBeLessThan(placeOn(x, x.min))
      expect([valueAt(x, zero), valueAt(x, placeOn(x, 0.1))]).toEqual([0, expect.closeTo(0.1, 12)])
      // A circle has a point above and one below its centre.
      const drawn = markers.flatMap(({ path }) => pointsOf(path))
      expect(drawn.filter(([u, v]) => u === zero && v > box.top && v < box.top + box.height)).toHaveLength(6)
    }
    const [{ x }, { box }] = scene.areas
    const [first] = textMarks(scene).filter(({ y }) => y > box.top + box.height + 3)
    expect(first.text).toBe('0')
    expect(Math.abs(first.x - placeOn(x, 0))).toBeLessThan(3)
  })

  it('has the curve level at its value for zero', () => {
    const { marks, areas } = draw(doses, LOG)
    const [{ box, y }] = areas
    const lines = marks.flatMap((mark) =>
      mark.kind === 'path' && mark.stroke === '#0072b2' ? [pointsOf(mark.path)] : []
    )
    const [level, curve] = lines
    expect(level[0][0]).toBe(box.left)
    expect(level.map(([, v]) => valueAt(y, v))).toEqual([expect.closeTo(3, 6), expect.closeTo(3, 6)])
    expect(curve[0][0]).toBeGreaterThan(level[1][0])
  })

  it.each<[string, DatasetRequest, FigureStyle]>([
    ['the axis starts above the next dose', doses, { axes: { x: { log: true, min: 0.05 } } }],
    ['some x is negative', triplicates([-1, 0, 1, 10]), LOG],
    ['it is switched off', doses, { ...LOG, zeroPlace: false }]
  ])('is left out and counted if %s', (_, dataset, style) => {
    const { areas, hints } = draw(dataset, style)
    expect(areas[0].x.zero).toBeUndefined()
    expect(hints).toEqual([expect.stringContaining('A logarithmic axis cannot show')])
  })

  it('survives the thinning of many points', () => {
    const { areas } = draw(triplicates(times(8000, (i) => i)), LOG)
    expect(Array.from(dataIn(areas[0]).x)).toContain(0)
  })
})

describe('replicates', () => {
  it.each([
    ['sd', 'SD', 1],
    ['sem', 'SEM', 1 / Math.sqrt(3)]
  ] as const)('are means with their %s, above the single residuals', (replicates, word, size) => {
    const scene = draw(triplicates([1, 2, 3]), { replicates })
    const { y, yError } = dataIn(scene.areas[0])
    expect(Array.from(y)).toEqual([5, 7, 9])
    expect(Array.from(yError ?? [])).toEqual(times(3, () => expect.closeTo(size, 12)))
    expect(dataIn(scene.areas[1]).x).toHaveLength(9)
    expect(textOf(scene)).toMatch(new RegExp(`Mean ± ${word}, \\S+ = 3`))
  })

  it('leave an excluded value out of its mean, and give a lone value no bar', () => {
    const scene = draw(triplicates([1, 2, 3], { exclude: [0, 3, 4] }), { replicates: 'sd' })
    const { y, yError } = dataIn(scene.areas[0])
    expect(Array.from(y)).toEqual([5.5, 8, 9])
    expect(Array.from(yError ?? [])).toEqual([expect.closeTo(Math.SQRT1_2, 12), NaN, 1])
    expect(textOf(scene)).toContain('= 1–3')
  })

  it('are averaged unasked only in groups that have no error bars', () => {
    const drawn = (rest: Partial<DatasetRequest>): number =>
      dataIn(draw(triplicates([1, 2, 3], rest)).areas[0]).x.length
    expect([{}, { groups: 'A' }, { groups: 'A', uncertainties: [{ value: 1 }] }].map(drawn)).toEqual([9, 3, 9])
  })
})
