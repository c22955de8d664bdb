import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { runFit } from '@main/engine/fit'
import { messageOf } from '@shared/input-error'
import type { Scope } from '@shared/formula/parse'
import { completionsAt } from '../../src-renderer/fit/editor/completion'
import { modelOf, textOf, type TextKind } from '../../src-renderer/fit/editor/draft'
import { curveWanted, faultIn, faultReported } from '../../src-renderer/fit/editor/faults'
import { helpAt } from '../../src-renderer/fit/editor/help'
import { CALLED_WORDS, CONSTANT_WORDS } from '../../src-renderer/fit/editor/words'

/** The caret is at the ¦, or else at the end. */
const typed = (text: string): [string, number] => [text.replace('¦', ''), `${text}¦`.indexOf('¦')]

describe('completion', () => {
  const offers = (text: string, scope: Scope = {}, asks = false) =>
    completionsAt(...typed(text), { scope, names: ['x', 'sigma'] }, asks)?.offers.map(({ insert }) => insert)

  test('offers the parameters before the functions, and the forms among those', () => {
    expect(offers('a*sig')).toEqual(['sigma', 'sign('])
    expect(offers('inte')).toEqual(['integral('])
  })

  test('offers definitions above the caret, shared ones, curves, and names that only the draft has', () => {
    const scope = { definitions: 'lifetime = 1/k', curves: ['light'] }
    expect(offers('line(E) = a*E\nlimit*(li¦', scope)).toEqual(
      expect.arrayContaining(['line(', 'lifetime', 'light(', 'limit'])
    )
    expect(offers('a*pe¦\npeak(u) = u')).toBeUndefined()
  })

  test('finds a constant by its name or by what it is', () => {
    expect(offers('co')).toContain('const.')
    expect(offers('const.')).toHaveLength(CONSTANT_WORDS.length)
    expect(offers('const.hb')).toEqual(['const.hbar'])
    expect(offers('const.avog')).toEqual(['const.NA'])
  })

  test('is silent after one letter, in a number, a comment, a quoted name or the middle of a word', () => {
    for (const text of ['a*x + b', '1e', '# si', '"si', 'si¦gma']) expect(offers(text), text).toBeUndefined()
    expect(offers('v', {}, true)).toEqual(['voigt('])
  })

  test('adds no second bracket', () => expect(offers('voi¦(x)')).toEqual(['voigt']))

  test('offers only what the parser knows', () => {
    for (const { name } of CONSTANT_WORDS) expect(faultIn(name, 'formula', {}), name).toBeUndefined()
    for (const { name, args = [] } of CALLED_WORDS) {
      const call = `${name}(${args.map((arg) => (arg === '…' ? 'w' : arg)).join(', ')})`
      expect(faultIn(call, 'formula', {}), call).toBeUndefined()
    }
  })
})

describe('help', () => {
  const help = (text: string, scope: Scope = {}) => helpAt(...typed(text), scope)

  test('is for the innermost open call, and knows the argument', () => {
    expect(help('voigt(min(a, b), (s + ¦1), g)')).toMatchObject({ name: 'voigt', active: 1 })
    expect(help('sum(f, # n, (\n "a,b"')).toMatchObject({ name: 'sum', active: 1 })
    expect(help('max(a, b, c, d')).toMatchObject({ active: 2 })
    expect(help('2*ex¦p(x)')).toMatchObject({ name: 'exp' })
    expect(help('exp(x) + a*(b')).toBeUndefined()
  })

  test('gives the meaning that a pasted spelling has', () => {
    expect(help('LOG(')?.help).toMatch(/base 10/)
    expect(help('np.log(')?.help).toMatch(/natural/)
    expect(help('np.sinc(')?.help).toMatch(/pi\*u/)
    expect(help('np.where(x < 0,')).toMatchObject({ args: ['condition', 'a', 'b'], active: 1 })
  })

  test("puts the user's own functions and curves before those of the language", () => {
    expect(help('beta(v) = v/c\nbeta(')).toMatchObject({ args: ['v'], help: '= v/c' })
    expect(help('irf(', { curves: ['irf'] })?.help).toMatch(/measured curve/)
  })

  test('gives a constant with its value', () => expect(help('const.k')?.help).toContain('1.380649e-23 J/K'))
})

describe('the text of a model', () => {
  test('is kept as it was pasted', () => {
    const script = '  def f(x, a):\n    # slope\n\n    return a*x'
    expect(modelOf(`${script}\n`, 'formula')).toBe(script)
    expect(modelOf(' \n', 'formula')).toBe('')
  })

  test('has a formula on each line for indexed values, with labels and comments', () => {
    expect(modelOf('a + b\n\na - b\n', 'list')).toEqual(['a + b', 'a - b'])
    expect(modelOf('y = a\ny = b', 'list')).toEqual(['y = a', 'y = b'])
    expect(modelOf('# first\na # one\n# second\nb', 'list')).toEqual(['# first\na # one', '# second\nb'])
  })

  test('is one formula in i where a line uses a definition', () => {
    for (const text of ['u = i/w\na*u', 'f(u) = u^2\nf(i)', 'import math\ndef f(i, a):\n  return a*i', '# line\na*i'])
      expect(modelOf(text, 'list')).toBe(text)
  })
})

describe('faults', () => {
  const marked = (text: string, fault: ReturnType<typeof faultIn>) => text.slice(fault?.span?.from, fault?.span?.to)

  test.each<[TextKind, string, string]>([
    ['formula', 'a*exq(x)', 'Character 3'],
    ['formula', 'u = x\na*exq(u)', 'Line 2, character 3'],
    ['list', 'a\n\n  b*exq(a)', 'Line 3, character 5'],
    ['definitions', 'A2 = A1\nB = exq(A2)', 'Line 2, character 5']
  ])('have their line and character in a %s', (kind, text, where) => {
    const fault = faultIn(text, kind, {})
    expect(fault?.message).toContain(`${where}: "exq"`)
    expect(marked(text, fault)).toBe('exq')
  })

  test('of the definitions are not underlined in the formula', () => {
    const fault = faultIn('a*x', 'formula', { definitions: 'u = gone(x)' })
    expect(fault).toEqual({ message: expect.stringMatching(/^Definitions, character 5/) })
  })

  test('of the engine are found in the text that they mean', () => {
    const definitions = 'k = 2\ns = sum(n, n, 0, 2.5)'
    const model = 'k2 = 2\nk2*a*sum(n, n, 0, 2)*x + s'
    const data = { type: 'xy' as const, x: [1, 2, 3], y: [1, 2, 4] }
    let refusal = ''
    try {
      runFit({ datasets: [{ data, model }], definitions })
    } catch (error) {
      refusal = messageOf(error)
    }
    const fault = faultReported([refusal], definitions, 'definitions', {})
    expect(fault?.message).toMatch(/^Line 2, character 5: .*whole numbers/)
    expect(marked(definitions, fault)).toBe('sum')
    expect(faultReported([refusal], model, 'formula', { definitions })).toBeUndefined()
  })

  test('lead to a curve only where one would help', () => {
    const wanted = (text: string) => curveWanted(text, 'formula', { curves: ['dark'] })
    expect(wanted('convolve(irf(x - t0), exp(-x))')).toBe('irf')
    expect(wanted('a*first(x) + b*second(x)')).toBe('first')
    for (const text of ['f(x, 2)', 'voigt(x)', 'sin*x', 'dark*x', 'a b', 'u = 2; u(x)', 'a*x'])
      expect(wanted(text), text).toBeUndefined()
  })
})

test('no draft makes the editor throw, and a model is the same when it is read again', () => {
  const pieces = 'a|si|u = |f(u) = |(|)|,|\n| |#|"|const.|np.|1e|;|*|sum(|[|π|😀'.split('|')
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(''))
  const kinds = fc.constantFrom<TextKind>('formula', 'list', 'definitions')
  const property = fc.property(texts, kinds, fc.nat(), (text, kind, at) => {
    const caret = at % (text.length + 1)
    helpAt(text, caret, {})
    completionsAt(text, caret, { scope: {}, names: [] }, true)
    curveWanted(text, kind, {})
    const model = modelOf(text, kind)
    expect(modelOf(textOf(model), kind)).toEqual(model)
  })
  fc.assert(property, { seed: 1, numRuns: 1000 })
})

describe('systems', () => {
  const scope = { definitions: 'Enz + S <-> ES : k1, k2\nEnz(0) = 1' }

  test('offers a shared state, and takes its initial value for no function', () => {
    const found = completionsAt(...typed('2*En'), { scope, names: [] })
    expect(found?.offers.map(({ insert }) => insert)).toEqual(['Enz'])
  })

  test('explains the arrow of the line', () => {
    expect(helpAt(...typed('A <-> B'), {})?.name).toBe('A <-> B : k1, k2')
    expect(helpAt(...typed('A <-> B -> C : k'), {})?.name).toBe('A + B -> C : k')
    expect(helpAt(...typed('A -> B : k\nB'), {})).toBeUndefined()
  })

  test('asks for a curve before the initial values are written', () => {
    expect(curveWanted("T' = heat(t)/C", 'formula', {})).toBe('heat')
  })

  test('keeps a system for indexed values as one formula', () => {
    expect(modelOf('A -> B : k\nA(0) = 1\nB', 'list')).toBe('A -> B : k\nA(0) = 1\nB')
  })

  test("marks the engine's complaint in a shared system", () => {
    const text = "u = 2\nN' = k*N^u\nN(0) = 1"
    const fault = faultReported(['Definitions, line 2, character 1: it runs away.'], text, 'definitions', {})
    expect(fault?.span).toEqual({ from: 6, to: 7 })
  })
})
