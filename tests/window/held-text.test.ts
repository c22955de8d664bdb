import { expect, it } from 'vitest'
import { heldText, readHeld } from '../../src-renderer/results/held-text'

const known = { names: ['a', 'b', 'A', 'p[0]'], local: ['A'], labels: ['one', 'pH = 7; 2, 3', 'x[1]'] }

it.each([
  ['', {}],
  ['a = 0,5; b=-1e3;', { a: 0.5, b: -1000 }],
  ['a = 1, b = 2', { a: 1, b: 2 }],
  ['a = b', { a: 'b' }],
  ['p[0] = a', { 'p[0]': 'a' }],
  ['A[pH = 7; 2, 3] = A[one]; A[x[1]] = 2', { 'A[pH = 7; 2, 3]': 'A[one]', 'A[x[1]]': 2 }]
])('reads "%s", and what it writes of that', (text, held) => {
  expect(readHeld(text, known)).toEqual(held)
  expect(readHeld(heldText(held), known)).toEqual(held)
})

it.each([
  ['a', 'Name a parameter and its value'],
  ['a = 1; c', 'Name a parameter and its value'],
  ['a = b = 1', 'Name a parameter and its value'],
  ['a = c', 'neither a number nor a parameter'],
  ['a = a', 'equals itself'],
  ['a = 1; a = 2', 'held twice'],
  ['a[one] = 1', 'a is shared by all groups'],
  ['A[onw] = 1', 'There is no group “onw”. Did you mean "one"?']
])('refuses "%s"', (text, message) => {
  expect(() => readHeld(text, known)).toThrow(message)
})
