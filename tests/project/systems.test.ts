import { describe, expect, it } from 'vitest'
import { runFit } from '@main/engine/fit'
import { viewsOf } from '@main/engine/view/views'
import { typeCase } from '@main/cli/figures'
import { fitScene } from '@shared/figure/figure'
import { combineFits } from '@shared/project/combine'
import { completionOf, withTableOf } from '@shared/project/complete-system'
import { conversionFactor } from '@shared/table/conversion'
import { formulaLabel } from '@shared/project/formula-label'
import { projectFromRequest } from '@shared/project/from-request'
import { withChosenModel } from '@shared/project/library-choice'
import { parametersOf, variablesOf } from '@shared/project/names'
import { poolingWarning, withOwnScatter } from '@shared/project/own-scatter'
import { plottedFit, viewOptionsFor } from '@shared/project/plotted'
import { type Column, type Fit, newId, type Project, withoutDataset } from '@shared/project/project'
import { inferredUnits, quantitiesOf } from '@shared/project/quantities'
import { resolveFit } from '@shared/project/resolve'
import { standingAlone, withSystemShared } from '@shared/project/shared-definitions'
import { columnsOfStates } from '@shared/project/state-columns'
import { expectRelative, times } from '../engine/support/requests'
import { flawsOf, textOf } from '../figure/support'
import { column, fitOf, projectOf, resultOf, table } from './support'

const t = times(13, (n) => n / 2)
/** A → B → C with the rates 1 and 1/2, from A = 2. */
const A = t.map((at) => 2 * Math.exp(-at))
const B = t.map((at) => 4 * (Math.exp(-at / 2) - Math.exp(-at)))
const C = t.map((_, n) => 2 - A[n] - B[n])
const SCHEME = 'A -> B : k1\nB -> C : k2'
const STARTS = { k1: { start: 0.9 }, k2: { start: 0.6 }, A0: { start: 1.8 } }
const time = column('t', t, { unit: 's' })
const mM = (name: string, values = A): Column => column(name, values, { unit: 'mM' })

/** The model is typed for the first of the columns. */
function typed(model: string, columns: Column[], request: Partial<Fit['request']> = {}, x = time) {
  const uncertainties = columns.filter(({ errorOf }) => errorOf === columns[0].id).map(({ id }) => ({ value: id }))
  const fit = fitOf(x.id, columns[0].id, model, { uncertainties }, request)
  const project = projectOf([table(x, ...columns)], fit)
  return { project, fit, completion: completionOf(project, fit, 0) }
}
const completed = (...args: Parameters<typeof typed>): Fit => typed(...args).completion!.choices[0].fit
/** After the click. */
function clicked(...args: Parameters<typeof typed>) {
  const { project, completion } = typed(...args)
  const [choice] = completion!.choices
  return { ...choice, project: withTableOf(project, choice), note: completion!.note }
}
function fitted(project: Project, fit: Fit) {
  const resolved = resolveFit(project, fit)
  const outcome = runFit(resolved)
  const views = viewsOf(resolved, outcome, {})
  const scene = () => fitScene(typeCase, fit.style, [plottedFit(project, fit, outcome.result, views)])
  return { result: outcome.result, views, scene }
}
const modelsOf = ({ request }: Fit) => request.datasets.map(({ model }) => model)

describe('columns of states', () => {
  it.each(['A', 'a', '[A]', 'c_A', 'c(A)', 'cA', 'A(t)', 'Conc. A', 'A conc', 'Concentration of A', 'Ester A'])(
    '%s holds A',
    (name) => expect(columnsOfStates(['A', 'B'], [mM(name)]).get('A')?.name).toBe(name)
  )

  it.each(['A0', 'AB', 'Area', 'k_A', 'a sample'])('%s does not', (name) => {
    expect(columnsOfStates(['A'], [mM(name)]).size).toBe(0)
  })

  it('prefers the surer match, and knows Greek letters and primes', () => {
    const found = columnsOfStates(
      ['S', 's', 'phi', "phi'", 'A_1'],
      ['s', '[S]', "phi'", 'φ', 'A₁'].map((name) => mM(name))
    )
    expect([...found.values()].map(({ name }) => name)).toEqual(['[S]', 's', 'φ', "phi'", 'A₁'])
  })
})

describe('completing a system', () => {
  it('fits a bare scheme to a column for each species, with their own errors, units and gaps', () => {
    const errors = ['[A]', 'c_B', 'c'].map((id, n) =>
      column(
        `±${id}`,
        t.map(() => (n < 2 ? 0.01 : 10)),
        { errorOf: id }
      )
    )
    const sparse = B.map((value, row) => (row % 2 ? NaN : value))
    const columns = [
      mM('[A]'),
      mM('c_B', sparse),
      column(
        'c',
        C.map((value) => 1000 * value),
        { unit: 'µM' }
      ),
      ...errors
    ]
    const { project, label, fit: offered } = clicked(SCHEME, columns, { parameters: STARTS })
    expect(label).toBe('Fit A, B and C together')
    expect(offered.request.definitions).toBe(`${SCHEME}\nA(0) = A0`)
    expect(modelsOf(offered)).toEqual(['A', 'B', 'C'])
    const sigmas = resolveFit(project, offered).datasets.map(({ uncertainties }) =>
      uncertainties!.map(({ value }) => value)
    )
    expect(sigmas).toEqual(errors.map(() => [Float64Array.from(t, () => 0.01)]))
    const { parameters, warnings, statistics } = resultOf(project, offered)
    expectRelative(parameters.k2.value, 0.5, 1e-6)
    expect(statistics.points).toBe(13 + 7 + 13)
    expect(warnings.map(({ code }) => code)).not.toContain('dropped-points')
    expect(completionOf(project, offered, 1)).toBeUndefined()
    expect(modelsOf(withoutDataset(offered, 1))).toEqual(['A', 'C'])
    const other = withChosenModel(offered, 1, { formula: 'A <-> B : k1, k2\nB' })
    expect([modelsOf(other), other.request.definitions]).toEqual([['A <-> B : k1, k2\nB'], undefined])
  })

  it('takes a typed uncertainty along, in the common unit', () => {
    const fit = fitOf('t', 'A', SCHEME, { uncertainties: [{ value: 0.5 }, { value: 0.02, relative: true }] })
    const project = projectOf([table(time, mM('A'), column('B', B, { unit: 'µM' }))], fit)
    const { datasets } = completionOf(project, fit, 0)!.choices[0].fit.request
    expect(datasets[1].uncertainties?.map(({ value }) => value)).toEqual([0.5, 0.02])
  })

  it('keeps a last line that says what another column holds', () => {
    const fit = completed(`${SCHEME}\nA(0) = 2\neps*C`, [column('Absorbance', C), mM('B', B)])
    expect(fit.request.datasets.map(({ name, model }) => [name, model])).toEqual([
      ['Absorbance', 'eps*C'],
      ['B', 'B']
    ])
  })

  it('asks which state a column of another name holds', () => {
    const { completion } = typed('ES -> E + P : k3\nE + S <-> ES : k1, k2', [column('Signal', C)])
    expect(completion?.choices.map(({ label }) => label)).toEqual(['ES', 'E', 'P', 'S'])
    expect(String(modelsOf(completion!.choices[2].fit))).toMatch(/\nE\(0\) = E0; S\(0\) = S0\nP$/)
  })

  it.each([
    ["phi'' = -w^2*phi # swing", "phi'' = -w^2*phi # swing\nphi(0) = phi0; phi'(0) = v0"],
    ["x'' = -v0*x\nx(2) = 1\n2*x", "x'' = -v0*x\nx(2) = 1\nx'(2) = dx0\n2*x"],
    ['S + I -> 2 I : b\nI -> R : g\nR', 'S + I -> 2 I : b\nI -> R : g\nS(0) = S0; I(0) = I0\nR']
  ])('adds the initial values to %j', (model, whole) => {
    expect(modelsOf(completed(model, [column('Signal', A)]))).toEqual([whole])
  })

  it('starts where the data do, if that is far from 0', () => {
    const years = column(
      'Year',
      t.map((at) => 1900 + at)
    )
    expect(modelsOf(completed("N' = r*N", [column('Count', A)], {}, years))).toEqual(["N' = r*N\nN(1900) = N0"])
  })

  it('drives an equation by the column of that name', () => {
    const fit = completed("T' = (P - G*T)/C", [column('P', B, { unit: 'W' }), column('T', C, { unit: 'K' })])
    expect(modelsOf(fit)).toEqual(["T' = (P(t) - G*T)/C\nT(0) = T0\nT"])
    expect([fit.request.datasets[0].data, fit.request.curves]).toEqual([
      { type: 'xy', x: 't', y: 'T' },
      { P: { x: 't', y: 'P' } }
    ])
  })

  it('converts an angle that was measured in degrees', () => {
    const model = "phi'' = -w^2*sin(phi)\nphi(0) = a; phi'(0) = 0"
    expect(modelsOf(completed(model, [column('Angle', A, { unit: '°' })]))).toEqual([`${model}\n180/pi*phi`])
    expect(typed(model, [column('Angle', A, { unit: 'rad' })]).completion).toBeUndefined()
  })

  it('leaves any other fault to the complaint', () => {
    expect(typed('A -> B', [mM('A'), mM('B')]).completion).toBeUndefined()
    expect(typed('A -> B : sin(', [mM('A'), mM('B')]).completion).toBeUndefined()
  })
})

describe('columns in other units and at other times', () => {
  const DECAY = 'A -> B : k1'
  const request = { parameters: STARTS }
  const madeBy = (at: number): number => 2 - 2 * Math.exp(-at)
  const made = t.map(madeBy)
  const scaled = (values: number[], factor: number) => values.map((value) => factor * value)
  const noisy = (values: number[], size: number) => values.map((value, n) => value + size * (n % 2 ? 1 : -1))

  it.each([
    ['mol/L', 'mM', 1e3],
    ['mg/L', 'ng/mL', 1e3],
    ['mol dm-3', 'µmol/l', 1e6],
    ['g/cm³', 'kg/m^3', 1e3],
    ['m/s', 'km/h', 3.6],
    ['mg/L', 'mM', undefined],
    ['mg/kg', 'mmol/mol', undefined],
    ['g/g', 'mol/mol', undefined],
    ['mM', 'mm', undefined],
    ['%', 'mM', undefined]
  ])('turns %s into %s by %s', (from, to, factor) => expect(conversionFactor(from, to)).toBe(factor))

  it.each([
    ['µM', 1e3],
    ['mol/L', 1e-3]
  ])('gives the same result and one axis with B in %s', (unit, factor) => {
    const [a, b] = [noisy(A, 0.02), noisy(made, 0.03)]
    const plain = clicked(DECAY, [mM('A', a), mM('B', b)], request)
    const { project, fit, note } = clicked(DECAY, [mM('A', a), column('B', scaled(b, factor), { unit })], request)
    expect(note).toContain(`Converts “B” from ${unit} to mM.`)
    const answer = fitted(project, fit)
    const { k1 } = resultOf(plain.project, plain.fit).parameters
    expectRelative(answer.result.parameters.k1.value, k1.value!, 1e-6)
    expectRelative(answer.result.parameters.k1.error, k1.error!, 1e-5)
    expect(textOf(answer.scene())).toContain('Concentration (mM)')
    expect([poolingWarning(project, fit, answer), completionOf(project, fit, 1)]).toEqual([undefined, undefined])
  })

  it('fits a factor where a unit cannot be converted, and weights each dataset by its own scatter', async () => {
    const percent = column('B', noisy(scaled(made, 50), 2), { unit: '%' })
    const { project, fit, note } = clicked(DECAY, [mM('A', noisy(A, 0.01)), percent], request)
    expect(note).toContain('cannot be converted to mM')
    expect(modelsOf(fit)).toEqual(['A', 'scale_B*B'])
    const first = fitted(project, fit)
    expect(poolingWarning(project, fit, first)).toContain('in mM and % and have no uncertainties')
    const weighted = await withOwnScatter(fit, first, (trial) => Promise.resolve(fitted(project, trial)))
    const [ofA, ofB] = weighted.request.datasets.map(({ uncertainties }) => Number(uncertainties![0].value))
    // The parameters take up a little of the noise that was added.
    expectRelative(ofA, 0.01, 0.15)
    expectRelative(ofB, 2, 0.15)
    const last = fitted(project, weighted)
    expectRelative(last.result.parameters.scale_B.value, 50, 0.01)
    expect([poolingWarning(project, weighted, last), completionOf(project, weighted, 1)]).toEqual([
      undefined,
      undefined
    ])
  })

  it.each([
    ['tB', 's', 1],
    ['t 2', 'ms', 1000]
  ])('fits a species against its own time "%s" in %s', (name, unit, factor) => {
    const late = t.map((at) => 0.7 * at + 0.1)
    const columns = [mM('A'), column(name, scaled(late, factor), { unit }), mM('B', late.map(madeBy))]
    const { project, fit, note } = clicked(DECAY, columns, request)
    expect(note).toContain(`B against “${name}”`)
    expectRelative(resultOf(project, fit).parameters.k1.value, 1, 1e-6)
  })

  it('keeps a time that was chosen among several for all columns', () => {
    const { fit } = clicked(DECAY, [mM('A'), mM('B'), column('t_raw', t, { unit: 's' })])
    expect(fit.request.datasets.map(({ data }) => data)).toMatchObject([{ x: 't' }, { x: 't' }])
  })

  it.each([
    ['m/s', 1],
    ['km/h', 3.6]
  ])('finds the units where one state is the rate of another, in %s', (unit, factor) => {
    const columns = [
      column('x', t.map(Math.cos), { unit: 'm' }),
      column('v', scaled(t.map(Math.sin), -factor), { unit })
    ]
    const { project, fit } = clicked("x' = v; v' = -w^2*x", columns, { parameters: { w: { start: 0.9 } } })
    expect(Object.fromEntries(inferredUnits(project, fit))).toEqual({ w: '1/s', x0: 'm', v0: 'm/s' })
    expectRelative(resultOf(project, fit).parameters.w.value, 1, 1e-6)
  })

  it('takes the A of a heading c(A) for the species and not for a unit', () => {
    const columns = [column('c', A, { unit: 'A' }), column('c 2', made, { unit: 'B' })]
    const { project, fit } = clicked(DECAY, columns, request)
    expect(project.tables[0].columns.map(({ name, unit }) => name + unit)).toEqual(['ts', 'c(A)', 'c(B)'])
    expect(modelsOf(fit)).toEqual(['A', 'B'])
    expect(Object.fromEntries(inferredUnits(project, fit))).toEqual({ k1: '1/s' })
    expect(fitted(project, fit).scene().axes.y).toBe('Concentration')
  })
})

describe('names', () => {
  it.each([
    ["x' = -k*x; x(0) = 2", 'x', ['k']],
    ["x' = -k*x + c*t; x(0) = 2", 't', ['k', 'c']],
    ["y' = -k*y + X; y(0) = 2", 'x', ['k', 'X']]
  ])('%s runs over %s', (model, variable, parameters) => {
    const starts = { k: { start: 0.9 }, c: { start: 0.1 }, X: { start: 0.1 } }
    const { project, fit } = typed(model, [mM('Signal')], { parameters: starts }, column('Time', t))
    expect(variablesOf(project, fit.request.datasets[0], fit.request)).toEqual([variable])
    expect(parametersOf(project, fit.request)).toEqual(parameters)
    expectRelative(resultOf(project).parameters.k.value, 1, 1e-5)
  })

  it('keeps the t of a request as the variable', () => {
    const request = { datasets: [{ data: { type: 'xy' as const, x: t, y: A }, model: "A' = -k*t*A; A(0) = 2" }] }
    const project = projectFromRequest(request, 'Test', newId)
    expect(parametersOf(project, project.fits[0].request)).toEqual(['k'])
  })

  it('derives a quantity from a state of a system in t', () => {
    const { project, fit } = typed("A' = -k*A + 0*t; A(0) = 2", [mM('A')], {
      parameters: { k: { start: 0.9 } },
      derived: { late: 'A(3)' }
    })
    const shared = withSystemShared(fit)
    expectRelative(resultOf(project, shared).derived.late.value, 2 * Math.exp(-3), 1e-5)
    expect(inferredUnits(project, shared).get('late')).toBe('mM')
  })

  it('takes a shared system along into a simultaneous fit, with the initial values of each model', () => {
    const request = { definitions: `${SCHEME}\nA(0) = 1; B(0) = 0`, parameters: STARTS }
    const { project, fit } = typed('A(0) = A0\nB', [mM('B', B), mM('C', C)], request)
    expect(standingAlone('a*u', { definitions: `${SCHEME}\nu = x^2; sum = A + B\nhalf = sum/2` })).toBe('u = x^2;\na*u')
    expect(standingAlone('A(0) = A0\nB', fit.request)).toBe(`${SCHEME}\nB(0) = 0;\nA(0) = A0\nB`)
    const other = fitOf('t', 'C', 'C', {}, { ...request, definitions: `${SCHEME}\nA(0) = A0` })
    const { parameters } = resultOf(project, combineFits(project, [fit, other], ['k1', 'A0']))
    expect(Object.keys(parameters).sort()).toEqual(['A0', 'k1', 'k2_1', 'k2_2'])
    expectRelative(parameters.k2_2.value, 0.5, 1e-5)
  })
})

it.each([
  [
    'E + S <-> ES : k1, k2\nES -> E + P : k3\nE(0) = E0; S(0) = 100\nP',
    'mM',
    { k1: '1/(mM s)', k2: '1/s', k3: '1/s', E0: 'mM' }
  ],
  ['0 -> M : feed\n2 M -> D : k\nD', 'mM', { feed: 'mM/s', k: '1/(mM s)' }],
  ['A + B -> C : k\nC -> 0 : d\nA(0) = A0\nC', '', { d: '1/s' }],
  ["phi'' = -w^2*sin(phi) - g*phi'\nphi(0) = a; phi'(0) = v", 'rad', { w: '1/s', g: '1/s', a: 'rad', v: 'rad/s' }],
  ["T' = (P(t) - G*(T - Ta))/C\nT(0) = Ta", 'K', { G: 'W/K', Ta: 'K', C: 'W s/K' }]
])('finds the units in %j', (model, unit, units) => {
  const { project, fit } = typed(model, [column('y', A, { unit }), column('P', B, { unit: 'W' })], {
    curves: { P: { x: 't', y: 'P' } }
  })
  expect(Object.fromEntries(inferredUnits(project, fit))).toEqual(units)
})

describe('the figure', () => {
  function drawn(model: string, request: Partial<Fit['request']>, columns = [mM('A')]) {
    const { project, fit: plain } = typed(model, columns, request)
    const fit = { ...plain, style: { states: true, resultBox: true } }
    const resolved = resolveFit(project, fit)
    const outcome = runFit(resolved)
    const options = viewOptionsFor(fit.style, fit)
    const views = viewsOf(resolved, outcome, options)
    return { views, scene: fitScene(typeCase, fit.style, [plottedFit(project, fit, outcome.result, views)]) }
  }

  it('shows the states that were not measured, and names those that the data leave open', () => {
    const { views, scene } = drawn('A -> B : k1\nB -> C : k2\nA(0) = A0\nA', {
      parameters: { ...STARTS, k2: { start: 0.5, fixed: true } }
    })
    const [b, c] = views[0].states!
    expect([b.state, c.state]).toEqual(['B', 'C'])
    b.x.forEach((at, n) => expect(b.y[n]).toBeCloseTo(4 * (Math.exp(-at / 2) - Math.exp(-at)), 6))
    expect(textOf(scene)).toMatch(/Concentration \(mM\).*B \(model\) C \(model\)/)
    expect([flawsOf(scene), scene.hints]).toEqual([[], []])
    const open = drawn(`${SCHEME}\nA(0) = A0\nA`, { parameters: STARTS }).scene
    expect(open.hints).toEqual([expect.stringContaining('do not determine B and C')])
  })

  it('gives no axes of its own to a state of which only rounding is left', () => {
    const text = textOf(drawn('X -> A : 1e4\nA -> 0 : k1\nX(-1) = A0\nA', {}).scene)
    expect(text).toContain('X (model)')
    expect(text).not.toMatch(/X\s*\(\s*(×|mM)/)
  })

  it('shows them where the only uncertainty is a shared one', () => {
    const datasets = ['A', 'C'].map((name) => ({ name, data: { type: 'xy' as const, x: 't', y: name }, model: name }))
    const sharedUncertainties = [{ datasets: ['A', 'C'], value: 0.01 }]
    const request = { datasets, sharedUncertainties, definitions: `${SCHEME}\nA(0) = A0`, parameters: STARTS }
    const { views } = drawn('A', request, [mM('A'), mM('C', C)])
    expect(views.map(({ states }) => states?.map(({ state }) => state))).toEqual([['B'], undefined])
  })

  it('gives a derivative axes of its own', () => {
    const { scene } = drawn("x'' = k^2*x; x(0) = 2; x'(0) = -2", { parameters: { k: { start: 0.9 } } }, [
      column('x', A, { unit: 'm' })
    ])
    expect(scene.axes.y2).toBe('$x^{\\prime}$ (m/s)')
  })

  it('names only the size of a system that would fill the result box', () => {
    const chain = `${times(30, (n) => n)
      .map((n) => `A${n} -> A${n + 1} : k`)
      .join('\n')}\nA0(0) = 1\nA30`
    const { project, fit } = typed(chain, [mM('A30')])
    const [dataset] = fit.request.datasets
    expect(formulaLabel(project, dataset, {}, quantitiesOf(project, fit))).toBe('30 reactions of 31 species')
  })

  it('typesets any name of a species as text', () => {
    const { scene } = drawn('"$\\frac{<b>" <-> "a_b%" : k1, k2\n"$\\frac{<b>"(0) = A0\n"$\\frac{<b>"', {
      parameters: { ...STARTS, k2: { start: 0, fixed: true } }
    })
    expect(scene.hints).toEqual([])
    expect(textOf(scene)).toContain('a_b%')
  })
})

it.each([
  ['d[A]/dt = -k*[A]', 'd[A]/dt = -k*[A]\nA(0) = A0'],
  ['dA/dyear = -k*A', 'dA/dyear = -k*A\nA(0) = A0'],
  ["A' = -k*A\na*t + b", "A' = -k*A\nA(0) = A0\nA"]
])('completes %j', (model, whole) => expect(modelsOf(completed(model, [mM('A')]))).toEqual([whole]))
