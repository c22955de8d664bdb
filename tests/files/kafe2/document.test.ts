import { expect, it } from 'vitest'
import { parseDocument } from '@main/files/kafe2/document'

// The values are those that PyYAML 6 reads.
it.each([
  ['a: "one\ntwo"\nb: 1', { a: 'one two', b: 1 }],
  ["a:\n  b: 'it''s\n\nc: on'\n  d: 1", { a: { b: "it's\nc: on", d: 1 } }],
  ['a:\n  b: "x\\\n\\ y \\"\n# z"', { a: { b: 'x y " # z' } }],
  ['a: [1,\n2, # two\n# none\n3\n]\nb: 1', { a: [1, 2, 3], b: 1 }],
  ['a:\r\n  b: [1,\r\n2]\r\n', { a: { b: [1, 2] } }],
  [
    'a:\n- b: &m [[1, 0],\n[0, 1]]\n  c: {d: "]",\ne: 5%}',
    {
      a: [
        {
          b: [
            [1, 0],
            [0, 1]
          ],
          c: { d: ']', e: '5%' }
        }
      ]
    }
  ],
  ['a:\n  b:\n    [1,\n  2]', { a: { b: [1, 2] } }],
  ['a: [1]# one\nb: "c"# two', { a: [1], b: 'c' }],
  ['a: |\n  "[\n\n  b\nc: [1,\n2]', { a: '"[\n\nb\n', c: [1, 2] }],
  ['a: it\'s 5" [V\n  "more\nb: 1 # "[\nc: [1,\n2]', { a: 'it\'s 5" [V "more', b: 1, c: [1, 2] }]
])('reads %j', (text, value) => expect(parseDocument(text)).toEqual(value))

it('names the line of a fault after a list that goes on unindented', () => {
  expect(() => parseDocument('a: [1,\n2]\nb: c: d')).toThrow(/line 3/)
})

it('refuses a file that would swell when it is indented', () => {
  expect(() => parseDocument(`${' '.repeat(5000)}a: "${'b\n'.repeat(5000)}"`)).toThrow(/not valid YAML/)
})
