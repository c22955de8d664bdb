/** The calls that are part of the language and no functions. */
export const FORMS = {
  if: { signature: 'if(condition, a, b)', help: 'a where the condition holds, and else b.', counts: [3] },
  sum: { signature: 'sum(f, n, first, last)', help: 'The sum of f over whole n, both ends included.', counts: [4] },
  integral: {
    signature: 'integral(f, u, low, high)',
    help: 'The integral of f over u. A limit may be inf.',
    counts: [4]
  },
  solve: {
    signature: 'solve(left = right, v, low, high)',
    help: 'The v that makes the equation true. Without limits, the one nearest to 0.',
    counts: [2, 4]
  },
  convolve: {
    signature: 'convolve(f, g)',
    help: 'The convolution of f and g, both written in the variable.',
    counts: [2]
  }
}

export type Form = keyof typeof FORMS

/** By every spelling, in small letters. */
export const FORM_NAMES = new Map<string, Form>([
  ...(Object.keys(FORMS) as Form[]).map((name) => [name, name] as const),
  ['where', 'if'],
  ['ifelse', 'if']
])
