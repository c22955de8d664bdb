import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseLargeJson } from '@main/files/large-json'

const inParts = (text: string, most: number): unknown => parseLargeJson(Buffer.from(text), JSON.parse, most)
const awkward = fc.string({ unit: fc.constantFrom(...'"\\,:[]{} é😀a') })
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { depthSize: 'small' },
    awkward,
    fc.integer(),
    fc.constant(null),
    fc.array(tie('tree')),
    fc.dictionary(awkward, tie('tree'), { noNullPrototype: true })
  )
}))

test('parsing in parts gives what parsing the whole does', () => {
  fc.assert(
    fc.property(tree, fc.integer({ min: 1, max: 60 }), fc.constantFrom(0, 1), (value, most, indent) => {
      expect(inParts(JSON.stringify(value, null, indent), most)).toEqual(value)
    }),
    { seed: 3, numRuns: 500 }
  )
})

test('what is cut short or damaged is refused, as the whole would be', () => {
  const text = JSON.stringify({ tables: [{ name: 'a, "b"', values: [1, 2, 3] }, { text: { 1: ']' } }], fits: [] })
  const outcomeOf = (parse: () => unknown): unknown => {
    try {
      return parse()
    } catch {
      return 'refused'
    }
  }
  for (let at = 0; at < text.length; at++) {
    const damaged = [
      text.slice(0, at),
      text.slice(0, at) + text.slice(at + 1),
      `${text.slice(0, at)},${text.slice(at)}`
    ]
    for (const broken of damaged)
      for (const most of [1, 8, 20])
        expect(
          outcomeOf(() => inParts(broken, most)),
          broken
        ).toEqual(outcomeOf(() => JSON.parse(broken)))
  }
})
