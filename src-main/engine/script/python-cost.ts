/** The data, the cost and the plot of one problem as Python. The code holds no data, so that groups can share it. */
import type { DatasetRequest, Weighting } from '@shared/contract/request'
import { extent, quantile } from '@shared/numeric/arrays'
import type { MeasuredCost } from '../costs/measured-x/measured-cost'
import type { TotalCost } from '../costs/total-cost'
import { type Dataset, isWeighted, type Problem, type Source } from '../problem/problem'
import { SLOPE_BY_DIFFERENCES } from './python-differences'
import { distanceClass, distanceData, distanceInstance, distanceName } from './python-distance'
import { suffixOf } from './python-models'
import * as pieces from './python-pieces'
import { block, type Constant, pythonArray, pythonLabel, pythonMatrix, pythonNumber } from './python-text'

/** What the script around a cost decides. */
export interface Surroundings {
  takesComplexStep: boolean
  /** Residuals take the p for which all but the model is held, since differences would move that too. */
  holds: boolean
  /** Some cost of the script has constraints. */
  hasConstraints: boolean
  /** The function of a dataset's real values, or with `isWhole` of its complex ones. */
  modelOf(dataset: number, isWhole?: boolean): string
  labelsOf(dataset: number): Pick<DatasetRequest, 'xLabel' | 'yLabel'>
}

const PULLS = 'pulls(CONSTRAINTS, p)'

const implicitPlot = (model: string, s: string): string[] => [
  `axes.plot(*X${s}, "o", markersize=3)`,
  `grid = np.array(np.meshgrid(*(row.mean() + np.ptp(row) * np.linspace(-1, 1, 300) for row in X${s})))`,
  `axes.contour(*grid, curve(${model}, grid.reshape(2, -1), p).reshape(300, 300), [0], colors="C1")`
]

/** Spectra of complex data, and series of dilutions. */
function wantsLogAxis({ kind, complex, isImplicit, x }: Dataset): boolean {
  if (kind !== 'xy' || isImplicit || x.length > 1) return false
  const [least, most] = extent(x[0])
  return least > 0 && most > 100 * least && (complex !== undefined || quantile(x[0].slice().sort(), 0.5) < most / 10)
}

const joinedText = (parts: readonly string[]): string =>
  parts.length > 1 ? `np.concatenate([${parts.join(', ')}])` : parts[0]

export const needsHolding = (total: TotalCost): boolean => total.measuredTerms.length > 0 || isWeighted(total.problem)

export class CostWriter {
  private readonly problem: Problem
  /** The datasets with the χ² cost, whose points are joined under one covariance. Those with measured x are apart. */
  private readonly joined: number[]
  /** The sources on those datasets. */
  private readonly sources: Source[]
  /** One of them has a matrix, and so V is one too. */
  private readonly isDense: boolean
  private readonly distances: MeasuredCost[]

  constructor(
    private readonly total: TotalCost,
    private readonly p: Float64Array,
    private readonly around: Surroundings
  ) {
    this.problem = total.problem
    this.distances = total.measuredTerms
    const measured = this.distances.flatMap(({ points }) => points.members)
    this.joined = this.problem.datasets.flatMap(({ cost }, d) => (cost === 'chi2' && !measured.includes(d) ? d : []))
    this.sources = this.problem.sources
      .map((source) => ({ ...source, parts: source.parts.filter(({ dataset }) => this.joined.includes(dataset)) }))
      .filter(({ parts }) => parts.length > 0)
    this.isDense = this.sources.some(({ correlation }) => typeof correlation !== 'number')
  }

  /** A dataset's stretch of the joined points, as a Python slice. */
  private sliceOf(d: number): string {
    const k = this.joined.indexOf(d)
    return this.joined.length > 1 ? `ENDS[${k}]:ENDS[${k + 1}]` : `:len(Y${this.suffix(d)})`
  }

  private suffix(d: number): string {
    return suffixOf(this.problem, d)
  }

  private dataOf({ complex, kind, x, y, edges, entries }: Dataset, d: number): Constant[] {
    const s = this.suffix(d)
    const constants: Constant[] = [[`X${s}`, pythonMatrix(x)]]
    if (kind !== 'unbinned') constants.push([`Y${s}`, pythonArray(y)])
    if (edges) constants.push([`EDGES${s}`, pythonArray(edges)])
    if (kind === 'histogram') constants.push([`ENTRIES${s}`, pythonNumber(entries)])
    return complex?.isImaginary ? constants.slice(1) : constants
  }

  /** Each as its places in p, its means, and the Cholesky factor of its covariance. */
  private constraints(): Constant {
    const { constraints, names } = this.problem
    const entries = constraints.map(({ names: constrained, means, covariance }) => {
      const places = constrained.map((name) => names.indexOf(name))
      const factor = covariance.lower.map(
        (row) => `[${Array.from(means, (_, j) => pythonNumber(row[j] ?? 0)).join(', ')}]`
      )
      return `([${places.join(', ')}], [${means.join(', ')}], [${factor.join(', ')}])`
    })
    return ['CONSTRAINTS', `[${entries.join(', ')}]`]
  }

  constants(): Constant[] {
    const { takesComplexStep, hasConstraints } = this.around
    const ofSources = this.sources.flatMap(({ parts, correlation }, n) => {
      const own = parts.map(({ dataset, size }): Constant => [
        `SIGMA_${n + 1}${this.suffix(dataset)}`,
        pythonArray(size)
      ])
      if (typeof correlation !== 'number') own.push([`CORRELATION_${n + 1}`, pythonMatrix(correlation)])
      return own
    })
    return [
      ...this.problem.datasets.flatMap((dataset, d) => this.dataOf(dataset, d)),
      ...ofSources,
      ...this.distances.map((term, n) => distanceData(term, n, this.p, takesComplexStep)),
      ...(hasConstraints ? [this.constraints()] : [])
    ]
  }

  /** What follows from the constants. */
  private preparations(): string[] {
    const { datasets } = this.problem
    const lines = datasets.flatMap(({ complex, isImplicit }, d) => {
      const s = this.suffix(d)
      if (isImplicit) return `# X${s} holds both coordinates, and the model is compared with 0.`
      if (!complex?.isImaginary) return []
      return `X${s} = X${this.suffix(complex.other)}  # complex data are fitted as their real and imaginary parts`
    })
    const lengths = this.joined.map((d) => `len(Y${this.suffix(d)})`)
    if (lengths.length > 1) lines.push(`ENDS = np.cumsum([0, ${lengths.join(', ')}])`)
    return lines.length > 0 ? [lines.join('\n')] : []
  }

  private expected({ kind, normalize }: Dataset, d: number): string {
    const s = this.suffix(d)
    const model = this.around.modelOf(d)
    const areas = `integrals(${model}, EDGES${s}, p)`
    return block(
      `def expected${s}(p):`,
      kind === 'histogram'
        ? [`areas = ${areas}`, `return ENTRIES${s} * areas${normalize ? ' / areas.sum()' : ''}`]
        : [`return curve(${model}, X${s}, p)${normalize ? ` / ${areas}.sum()` : ''}`]
    )
  }

  /** What multiplies the `sizes` of a source on one dataset. */
  private factor(follows: Source['follows'], d: number, sizes: string): string {
    const s = this.suffix(d)
    if (follows === 'nothing') return ''
    if (follows === 'counts') return ` * np.sqrt(expected${s}(p))`
    if (follows === 'modulus' && this.problem.datasets[d].complex)
      return ` * np.abs(curve(${this.around.modelOf(d, true)}, X${s}, p))`
    if (typeof follows !== 'number') return ` * expected${s}(p)`
    return ` * slope(${this.around.modelOf(d)}, X${s}, p, ${follows}${this.around.takesComplexStep ? '' : `, ${sizes}`})`
  }

  private sourceLines({ parts, follows, correlation }: Source, n: number): string[] {
    const sizes = parts.map(({ dataset }) => {
      const name = `SIGMA_${n + 1}${this.suffix(dataset)}`
      return name + this.factor(follows, dataset, name)
    })
    const ranges = parts.map(({ dataset }) => this.sliceOf(dataset))
    const at = `np.r_[${ranges.join(', ')}]`
    const lines = [`t = ${sizes.length > 1 ? `np.concatenate([${sizes.join(', ')}])` : sizes[0]}`]
    if (typeof correlation !== 'number')
      return [...lines, `total[np.ix_(${at}, ${at})] += np.outer(t, t) * CORRELATION_${n + 1}`]
    const diagonal = this.isDense ? `total[${at}, ${at}]` : this.joined.length > 1 ? `total[${at}]` : 'total'
    if (correlation === 0) return [...lines, `${diagonal} += t**2`]
    return [
      ...lines,
      `${diagonal} += (1 - ${correlation}) * t**2`,
      'common.append(np.zeros(len(total)))',
      `common[-1][${at}] = np.sqrt(${correlation}) * t`
    ]
  }

  /** Least squares with weights that follow the model. All datasets have the same ones, and no other cost. */
  private weightedCost(weighting: Weighting): string[] {
    const { holds, hasConstraints } = this.around
    const all = (text: (suffix: string) => string): string => joinedText(this.joined.map((d) => text(this.suffix(d))))
    const y = all((s) => `Y${s}`)
    const expected = (at: string): string => all((s) => `expected${s}(${at})`)
    const deviances = this.joined.map((d) => `quasi_deviance(Y${this.suffix(d)}, expected${this.suffix(d)}(p))`)
    const own = `(${y} - ${expected('p')}) / np.sqrt(variance(${holds ? 'p if held is None else held' : 'np.real(p)'}))`
    return [
      block('def variance(p):', [
        `"""Up to a factor, which the scatter gives. The weights are ${weighting} of the model."""`,
        `return ${weighting === '1/y' ? `np.abs(${expected('p')})` : `${expected('p')} ** 2`}`
      ]),
      block(`def residuals(p${holds ? ', held=None' : ''}):`, [
        `return ${joinedText([own, ...(hasConstraints ? [PULLS] : [])])}`
      ]),
      block('def cost(p):', [
        `return ${[...deviances, ...(hasConstraints ? [`np.sum(${PULLS} ** 2)`] : [])].join(' + ')}`
      ]),
      block('def weights(p):', ['return np.ones(len(residuals(p)))  # the residuals are weighted already'])
    ]
  }

  private chiSquare(): string[] {
    const size = this.joined.length > 1 ? 'ENDS[-1]' : `len(Y${this.suffix(this.joined[0])})`
    const differences = this.joined.map((d) => `Y${this.suffix(d)} - expected${this.suffix(d)}(p)`)
    const variance = this.problem.scaled
      ? [`return np.ones(${size}), []  # no uncertainties were given`]
      : [
          `total, common = np.zeros(${this.isDense ? `(${size}, ${size})` : size}), []`,
          ...this.sources.flatMap((source, n) => this.sourceLines(source, n)),
          'return total, common'
        ]
    return [
      block('def variance(p):', [
        '"""The covariance V of the data, summed over its sources, in the two parts that whiten takes."""',
        ...variance
      ]),
      block('def whitened(p):', [`return whiten(${joinedText(differences)}, *variance(np.real(p)))`])
    ]
  }

  /** Each robust dataset's stretch of the residuals, and its loss or the loss's slope there. */
  private lossLines(target: string, which: 0 | 1): string[] {
    return this.joined.flatMap((d) => {
      const { loss, lossScale } = this.problem.datasets[d]
      const at = this.sliceOf(d)
      if (loss === 'linear') return []
      return [
        `z = squares[${at}] / ${lossScale}**2  # the ${loss} loss`,
        `${target}[${at}] = ${which === 0 ? `${lossScale}**2 * ` : ''}(${pieces.LOSS_DEFINITIONS[loss][which]})`
      ]
    })
  }

  /** Takes the datasets that are fitted by Pearson's χ² out of ln det V again. */
  private pearsonPart(): string {
    const diagonal = this.isDense ? 'np.diag(variance(p)[0])' : 'variance(p)[0]'
    return this.total.pearsonDatasets.map((d) => ` - np.sum(np.log(${diagonal}[${this.sliceOf(d)}]))`).join('')
  }

  private cost(): string[] {
    const { problem } = this
    const { holds } = this.around
    const distances = this.distances.map((_, n) => distanceName(n))
    const parts = [
      ...(this.joined.length > 0 ? ['whitened(p)[0]'] : []),
      ...distances.map((name) => `${name}.residuals(p${holds ? ', held' : ''})`),
      ...(this.around.hasConstraints ? [PULLS] : [])
    ]
    const likelihoods = problem.datasets.flatMap(({ cost }, d) => {
      const s = this.suffix(d)
      return cost === 'poisson'
        ? `deviance(Y${s}, expected${s}(p))`
        : cost === 'nll'
          ? `-2 * np.sum(np.log(expected${s}(p)))`
          : []
    })
    const moves = this.sources.some(({ follows }) => follows !== 'nothing')
    const terms = [
      ...(parts.length > 0 ? ['np.sum(squares)'] : []),
      ...(moves ? [`whitened(p)[1]${this.pearsonPart()}`] : []),
      ...distances.map((name) => `${name}.rest(p)`),
      ...likelihoods
    ]
    const residuals = (): string =>
      block(`def residuals(p${holds ? ', held=None' : ''}):`, [`return ${joinedText(parts)}`])
    const weights = block('def weights(p):', [
      'squares = residuals(p) ** 2',
      'result = np.ones(len(squares))',
      ...this.lossLines('result', 1),
      'return result'
    ])
    return [
      ...(parts.length > 0 ? [residuals()] : []),
      block('def cost(p):', [
        this.total.pearsonDatasets.length > 0
          ? `"""Pearson's chi2 leaves out its part of ln det V."""`
          : '"""-2 ln L, up to a constant."""',
        ...(parts.length > 0 ? ['squares = residuals(p) ** 2'] : []),
        ...this.lossLines('squares', 0),
        `return ${terms.join(' + ')}`
      ]),
      ...(this.total.isSumOfSquares ? [weights] : [])
    ]
  }

  /** `cost`, and for a sum of squares `residuals` and `weights`. They follow the constants. */
  functions(): string[] {
    const modelOf = (d: number): string => this.around.modelOf(d)
    const { datasets } = this.problem
    const first = [...this.preparations(), ...datasets.map((dataset, d) => this.expected(dataset, d))]
    if (datasets[0].weighting) return [...first, ...this.weightedCost(datasets[0].weighting)]
    return [
      ...first,
      ...(this.joined.length > 0 ? this.chiSquare() : []),
      ...this.distances.map((term, n) => distanceInstance(term, n, (d) => this.suffix(d), modelOf)),
      ...this.cost()
    ]
  }

  private plotLines(dataset: Dataset, d: number): string[] {
    const s = this.suffix(d)
    const { xLabel = dataset.models[0].variables[0], yLabel = 'y' } = this.around.labelsOf(d)
    const model = this.around.modelOf(d)
    const distance = this.distances.findIndex(({ points }) => points.members.includes(d))
    const given =
      distance < 0
        ? `sigma[${this.sliceOf(d)}]`
        : `*${distanceName(distance)}.bars(p, ${this.distances[distance].points.members.indexOf(d)})`
    const bars = dataset.cost === 'poisson' ? `np.sqrt(Y${s})` : this.problem.scaled ? 'None' : given
    const x = dataset.x.length > 1 ? `np.arange(len(Y${s}))` : `X${s}[0]`
    const isLogarithmic = wantsLogAxis(dataset)
    const span = dataset.edges ? `EDGES${s}` : `X${s}`
    const smooth = `grid = np.${isLogarithmic ? 'geomspace' : 'linspace'}(${span}.min(), ${span}.max(), 500)`
    const drawn = dataset.isImplicit
      ? implicitPlot(model, s)
      : dataset.kind === 'unbinned'
        ? [
            `axes.hist(X${s}[0], bins="auto", density=True, histtype="step")`,
            smooth,
            `axes.plot(grid, curve(${model}, grid, p)${dataset.normalize ? ` / integrals(${model}, EDGES${s}, p).sum()` : ''})`
          ]
        : [
            `axes.errorbar(${x}, Y${s}, ${bars}, fmt="o", markersize=3)`,
            ...(dataset.kind === 'xy' && dataset.x.length === 1
              ? [smooth, `axes.plot(grid, curve(${model}, grid, p))`]
              : [`axes.plot(${x}, expected${s}(p), "_", markersize=12)`])
          ]
    const across = dataset.x.length > 1 && !dataset.isImplicit ? 'point' : xLabel
    const up = dataset.complex ? `${dataset.complex.isImaginary ? 'imaginary' : 'real'} part` : yLabel
    return [
      ...drawn,
      `axes.set(xlabel=${pythonLabel(across)}, ylabel=${pythonLabel(up)}${isLogarithmic ? ', xscale="log"' : ''})`
    ]
  }

  /** The statements that draw each dataset at p, in the axes that `newAxes` gives. */
  plot(newAxes: string): string[] {
    const sigma = [
      'total, common = variance(p)',
      'sigma = np.sqrt((total if total.ndim == 1 else np.diag(total)) + sum(u**2 for u in common))'
    ]
    return [
      ...(this.joined.length > 0 && !this.problem.scaled ? sigma : []),
      ...this.problem.datasets.flatMap((dataset, d) => [`axes = ${newAxes}`, ...this.plotLines(dataset, d)])
    ]
  }

  /** These must stand above the `functions`. */
  classes(): string[] {
    return this.distances.length > 0 ? [distanceClass(this.around.takesComplexStep)] : []
  }

  helpers(): string[] {
    const { datasets } = this.problem
    const { takesComplexStep, hasConstraints } = this.around
    const [{ weighting }] = datasets
    const slope = takesComplexStep ? pieces.SLOPE : SLOPE_BY_DIFFERENCES
    return [
      pieces.CURVE,
      ...(this.sources.some(({ follows }) => typeof follows === 'number') ? [slope] : []),
      ...(datasets.some(({ edges }) => edges) ? [pieces.INTEGRALS] : []),
      ...(datasets.some(({ cost }) => cost === 'poisson') ? [pieces.DEVIANCE] : []),
      ...(weighting ? [pieces.quasiDeviance(weighting)] : []),
      ...(!weighting && this.joined.length + this.distances.length > 0 ? [pieces.WHITEN] : []),
      ...(hasConstraints ? [pieces.PULLS] : [])
    ]
  }
}
