/**
 * A grouped request after checking. It gives the problem of any one group, and that of several together. Groups
 * with the same fixed values use the same compiled models.
 */
import { localName } from '@shared/contract/groups'
import type { FitRequest } from '@shared/contract/request'
import type { Warning } from '@shared/contract/result'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { keepEntries, mapValues } from '@shared/records'
import { listWords } from '@shared/words'
import type { Model } from '../kernel/model'
import { datasetName, type Prepared, readRequest } from '../problem/prepare'
import type { Dataset, Problem } from '../problem/problem'
import { ModelMaker, parameterNames, readCurves, spanOf } from '../problem/read-models'
import { readConstraints, readParameters, withAmounts } from '../problem/read-parameters'
import { GroupDerived } from './group-derived'
import { type Labelled, readLabels } from './labels'
import { cut, type Cutting, type Piece, piecesOf, sourceOver, spansGroups } from './pieces'
import { GroupSettings, localNames } from './settings'

export interface Group {
  label: string
  /** Those that have points. */
  pieces: Piece[]
  /** All shared parameters, and the local ones of its own formulas. */
  names: string[]
}

type Parameters = ReturnType<typeof readParameters>

/** The request as if it had no groups, which checks all that does not depend on them. */
function undivided(request: FitRequest, labelled: readonly Labelled[]): FitRequest {
  const local = localNames(request)
  const shared = keepEntries(request.parameters, (key) => !key.endsWith(']') || local.includes(key))
  const name = (origin: number): string | undefined =>
    request.datasets.length > 1 ? datasetName(request, origin) : request.datasets[0].name
  return {
    ...request,
    datasets: labelled.map(({ origin, request: dataset }) => ({ ...dataset, name: name(origin) })),
    parameters: mapValues(shared, (setting, key) => (local.includes(key) ? {} : setting)),
    constraints: [],
    derived: {}
  }
}

export class Family {
  /** All points, with every parameter shared. */
  readonly whole: Problem
  readonly labelled: Labelled[]
  /** With those that have no point. */
  readonly pieces: Piece[]
  readonly groups: Group[]
  readonly settings: GroupSettings
  readonly derived: GroupDerived
  /** The free shared parameters. */
  readonly shared: string[]
  /** Every value, in the order of the formulas and then of the groups. */
  readonly keys: string[]
  readonly warnings: Warning[] = []
  private readonly prepared: Prepared
  private readonly spanning: boolean[]
  private readonly makers = new Map<string, ModelMaker>()
  private readonly models = new WeakMap<ModelMaker, Map<number, Model[]>>()
  /** For each dataset, the first that has the same formula over the same variables. */
  private readonly twins: number[]
  /** For each dataset, the places of the sources that touch it. */
  private readonly touching: number[][]
  private readonly curves: ReturnType<typeof readCurves>
  private readonly span: ReturnType<typeof spanOf>

  /** With `ties`, the value under each key is the one under the other. */
  constructor(
    readonly request: FitRequest,
    readonly ties: ReadonlyMap<string, string> = new Map()
  ) {
    this.labelled = readLabels(request, this.warnings)
    this.prepared = readRequest(undivided(request, this.labelled))
    const { problem, formulas, data } = this.prepared
    this.whole = problem
    this.curves = readCurves(request)
    this.span = spanOf(formulas, data)
    const firsts = new Map<string, number>()
    this.twins = formulas.map(({ variables }, d) => {
      const form = JSON.stringify([this.labelled[d].request.model, variables, Boolean(problem.datasets[d].complex)])
      if (!firsts.has(form)) firsts.set(form, d)
      return firsts.get(form) ?? d
    })
    this.touching = problem.datasets.map(() => [])
    problem.sources.forEach(({ parts }, s) => parts.forEach(({ dataset }) => this.touching[dataset].push(s)))
    this.pieces = piecesOf(problem, this.labelled)
    this.settings = new GroupSettings(request, problem.names, new Set(this.pieces.map(({ label }) => label)))
    this.groups = this.groupsWithPoints()
    this.keys = this.keysOf(this.groups)
    const sharedNames = problem.names.filter((name) => !this.settings.local.includes(name))
    this.shared = this.parametersOf(sharedNames).free
    this.spanning = problem.sources.map((source) => spansGroups(source, problem, this.pieces))
    const makerOver = (names: readonly string[]): ModelMaker => new ModelMaker(new Map(), names, this.curves, this.span)
    this.derived = new GroupDerived(request, makerOver, formulas[0].variables[0], this)
    this.warnings.push(...new Map(problem.warnings.map((warning) => [warning.message, warning])).values())
  }

  private groupsWithPoints(): Group[] {
    const { local } = this.settings
    const namesOf = this.prepared.formulas.map((formulas) => parameterNames([formulas]))
    const byLabel = new Map(this.pieces.map(({ label }): [string, Piece[]] => [label, []]))
    for (const piece of this.pieces) if (piece.points?.length !== 0) byLabel.get(piece.label)?.push(piece)
    const empty = [...byLabel].flatMap(([label, pieces]) => (pieces.length === 0 ? label : []))
    if (empty.length > 0) {
      const message = `No point is left in ${empty.length > 1 ? 'the groups' : 'the group'} ${listWords(empty.map((label) => `"${label}"`))}, so the result leaves ${empty.length > 1 ? 'them' : 'it'} out.`
      this.warnings.push({ code: 'dropped-points', message, groups: empty })
    }
    return [...byLabel]
      .filter(([, pieces]) => pieces.length > 0)
      .map(([label, pieces]) => {
        const isOwn = (name: string): boolean => pieces.some(({ dataset }) => namesOf[dataset].includes(name))
        return { label, pieces, names: this.whole.names.filter((name) => !local.includes(name) || isOwn(name)) }
      })
  }

  private keysOf(groups: readonly Group[]): string[] {
    return this.whole.names.flatMap((name) =>
      this.settings.local.includes(name)
        ? groups.flatMap(({ label, names }) => (names.includes(name) ? localName(name, label) : []))
        : name
    )
  }

  /** Whether an uncertainty, a constraint or a tie keeps the groups from being independent for given shared values. */
  get isTied(): boolean {
    return this.spanning.includes(true) || this.settings.tiesGroups || this.ties.size > 0
  }

  private requestFor(keys: readonly string[]): FitRequest {
    return { datasets: [], parameters: Object.fromEntries(keys.map((key) => [key, this.settings.of(key)])) }
  }

  private parametersOf(keys: string[]): Parameters {
    return readParameters(this.requestFor(keys), keys)
  }

  /** What constrains the shared parameters alone belongs to the first group, so that it counts once. */
  private constraintsOf(groups: readonly Group[], keys: readonly string[]): Problem['constraints'] {
    const withShared = groups.includes(this.groups[0])
    const own = keys.filter((key) => withShared || this.settings.split(key))
    const labels = groups.map(({ label }) => label)
    const constraints = this.settings.constraintsWithin(labels, withShared)
    return readConstraints({ ...this.requestFor(own), constraints }, keys)
  }

  /** For a complex dataset: the real part, the imaginary part and the modulus. */
  private modelsOf(maker: ModelMaker, d: number, { models, complex, rows }: Dataset): Model[] {
    const formulas = this.prepared.formulas[d]
    const [x] = this.whole.datasets[d].x
    if (models.length > 1)
      return (rows ?? [...models.keys()]).map((row) => maker.real(formulas.expressions[row], formulas, x))
    const known = this.models.get(maker) ?? new Map<number, Model[]>()
    this.models.set(maker, known)
    const expression = formulas.expressions[formulas.expressions.length > 1 ? (rows?.[0] ?? 0) : 0]
    const made =
      known.get(this.twins[d]) ?? (complex ? maker.complex(formulas, x) : [maker.real(expression, formulas, x)])
    // A list of formulas that has one point left is not alike in any two groups.
    if (formulas.expressions.length === 1) known.set(this.twins[d], made)
    return made
  }

  /** The datasets of some groups, each with its own maker, and the sources over them. */
  private dataOf(groups: readonly Group[], makers: readonly ModelMaker[]): Pick<Problem, 'datasets' | 'sources'> {
    const real: Dataset[] = []
    const imaginary: Dataset[] = []
    const realCount = groups.flatMap(({ pieces }) => pieces).length
    const cuttings = groups.map(({ pieces }, g) =>
      pieces.flatMap((piece): Cutting[] => {
        const whole = this.whole.datasets[piece.dataset]
        const part = cut(whole, piece)
        const models = this.modelsOf(makers[g], piece.dataset, part)
        const own = { piece, from: piece.dataset, to: real.length }
        const name =
          groups.length === 1 ? whole.name : pieces.length > 1 ? `${whole.name}, ${piece.label}` : piece.label
        if (!whole.complex) {
          real.push({ ...part, name, models })
          return [own]
        }
        const [re, im, modulus] = models
        const twin = { piece, from: whole.complex.other, to: realCount + imaginary.length }
        real.push({ ...part, name, models: [re], complex: { isImaginary: false, other: twin.to, modulus } })
        const complex = { isImaginary: true, other: own.to, modulus }
        imaginary.push({ ...cut(this.whole.datasets[twin.from], piece), name, models: [im], complex })
        return [own, twin]
      })
    )
    const sources = [...new Set(cuttings.flat().flatMap(({ from }) => this.touching[from]))].flatMap((s) =>
      (this.spanning[s] ? [cuttings.flat()] : cuttings).flatMap((some) => sourceOver(this.whole.sources[s], some))
    )
    return { datasets: [...real, ...imaginary], sources }
  }

  private problemWith(parameters: Parameters, data: Pick<Problem, 'datasets' | 'sources'>): Problem {
    const domain = withAmounts(parameters, data.datasets)
    return {
      ...this.whole,
      ...parameters,
      ...data,
      domain,
      warnings: [],
      grouping: { count: this.groups.length, shared: this.shared }
    }
  }

  /** One group, under the names of the formulas. What ties it to others is left out. */
  single(group: Group): Problem {
    const keys = group.names.map((name) => this.settings.keyOf(name, group.label))
    const nameOf = (key: string): string => group.names[keys.indexOf(key)]
    const keyed = this.parametersOf(keys)
    const fixed = new Map([...keyed.fixed].map(([key, value]) => [nameOf(key), value]))
    const free = keyed.free.map(nameOf)
    const signature = JSON.stringify([[...fixed], free])
    const maker = this.makers.get(signature) ?? new ModelMaker(fixed, free, this.curves, this.span)
    this.makers.set(signature, maker)
    const constraints = this.constraintsOf([group], keys).map((own) => ({ ...own, names: own.names.map(nameOf) }))
    return {
      ...this.problemWith({ ...keyed, fixed, free }, this.dataOf([group], [maker])),
      names: group.names,
      constraints,
      derived: this.derived.within(group, maker)
    }
  }

  /** Some groups as one ordinary problem, with a parameter for each value. Its datasets are their pieces, in order. */
  joint(groups: readonly Group[], ties = this.ties): Problem {
    const keys = this.keysOf(groups)
    if (keys.length > LIMITS.parameters)
      throw new InputError(
        `A correlated uncertainty, a constraint or a test ties the groups together, and then the limit is ${LIMITS.parameters} values, not ${keys.length}. Write a common error as a shared parameter with a constraint, or fit fewer groups.`
      )
    const meant = (key: string): string => ties.get(key) ?? key
    const names = keys.filter((key) => !ties.has(key))
    const parameters = this.parametersOf(names)
    const maker = new ModelMaker(parameters.fixed, parameters.free, this.curves, this.span)
    const makers = groups.map(({ label, names }) =>
      maker.withAliases(new Map(names.map((name) => [name, meant(this.settings.keyOf(name, label))])))
    )
    const constraints = this.constraintsOf(groups, keys).map((own) => ({ ...own, names: own.names.map(meant) }))
    const isWhole = groups.length === this.groups.length && ties.size === 0
    return {
      ...this.problemWith(parameters, this.dataOf(groups, makers)),
      names,
      constraints,
      derived: isWhole ? this.derived.across(makers) : new Map()
    }
  }
}
