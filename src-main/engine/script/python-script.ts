/** Writes a fit as a NumPy and SciPy script that holds its data, states its cost, and repeats it. */
import type { FitRequest } from '@shared/contract/request'
import { systemDefinitions } from '@shared/formula/python-system'
import { cumulative, extent, tabulate } from '@shared/numeric/arrays'
import type { MeasuredCost } from '../costs/measured-x/measured-cost'
import { movingEdgesOf } from '../kernel/jumps'
import { type Dataset, degreesOfFreedom, type Problem, type Source } from '../problem/problem'
import { readCurves } from '../problem/read-models'
import type { BestFit } from '../uncertainty/covariance'
import { calledDefinitions, givenValues } from './python-definitions'
import { gaussNewtonByDifferences, MINIMISE_BY_SLOPES, SLOPE_BY_DIFFERENCES } from './python-differences'
import { distanceDefinitions, distanceName } from './python-distance'
import { ScriptModels } from './python-models'
import * as pieces from './python-pieces'
import { importsFor } from './python-routines'
import { block, pythonArray, pythonMatrix, pythonNumber, pythonString } from './python-text'
import { wideNumbers } from './python-wide'

const implicitPlot = (s: string): string[] => [
  `axes.plot(*X${s}, "o", markersize=3)`,
  `grid = np.array(np.meshgrid(*(row.mean() + np.ptp(row) * np.linspace(-1, 1, 300) for row in X${s})))`,
  `axes.contour(*grid, curve(model${s}, grid.reshape(2, -1), p).reshape(300, 300), [0], colors="C1")`
]

class ScriptWriter {
  private readonly problem: Problem
  private readonly models: ScriptModels
  private readonly takesComplexStep: boolean
  /** The datasets with the χ² cost, whose points are joined under one covariance. Those with measured x are apart. */
  private readonly joined: number[]
  /** The sources on those datasets. */
  private readonly sources: Source[]
  /** One of them has a matrix, and so V is one too. */
  private readonly isDense: boolean
  private readonly distances: MeasuredCost[]

  constructor(
    private readonly request: FitRequest,
    private readonly fit: BestFit
  ) {
    this.problem = fit.cost.problem
    this.models = new ScriptModels(request, fit)
    this.takesComplexStep = this.models.takeComplexStep
    this.distances = fit.cost.measuredTerms
    const measured = this.distances.flatMap(({ points }) => points.members)
    this.joined = this.problem.datasets.flatMap(({ cost }, d) => (cost === 'chi2' && !measured.includes(d) ? d : []))
    this.sources = this.problem.sources
      .map((source) => ({ ...source, parts: source.parts.filter(({ dataset }) => this.joined.includes(dataset)) }))
      .filter(({ parts }) => parts.length > 0)
    this.isDense = this.sources.some(({ correlation }) => typeof correlation !== 'number')
  }

  /** A dataset's stretch of the joined points, as a Python slice. */
  private sliceOf(d: number): string {
    const offsets = cumulative(this.joined.map((n) => this.problem.datasets[n].y.length))
    const k = this.joined.indexOf(d)
    return `${offsets[k]}:${offsets[k + 1]}`
  }

  private suffix(d: number): string {
    return this.models.suffix(d)
  }

  private valueOf(name: string): number {
    return this.problem.fixed.get(name) ?? this.fit.p[this.problem.free.indexOf(name)]
  }

  private parameters(): string {
    const { names, free, fixed, lower, upper } = this.problem
    const { covariance } = this.fit
    const perName = (values: Float64Array, absent: number): Float64Array =>
      tabulate(names.length, (n) => values[free.indexOf(names[n])] ?? absent)
    const withoutError = names.filter((name) => !(covariance.error(free.indexOf(name)) >= 0) || fixed.has(name))
    const reasons = [
      ...withoutError.map((name) => [name, fixed.has(name) ? 'fixed' : 'not determined']),
      ...this.models.derivedWithoutError()
    ]
    const steps = (covariance.unit > 0 ? covariance.factor : covariance.steps).map((column) => perName(column, 0))
    return [
      `NAMES = [${names.map(pythonString).join(', ')}]`,
      `WITHOUT_ERROR = {${reasons.map(([name, reason]) => `${pythonString(name)}: "${reason}"`).join(', ')}}`,
      `LOWER = ${pythonArray(perName(lower, -Infinity))}`,
      `UPPER = ${pythonArray(perName(upper, Infinity))}`,
      "# Fitwright's result is the start, and its covariance sets the size of the search steps.",
      `START = ${pythonArray(names.map((name) => this.valueOf(name)))}`,
      `SCALE = ${pythonMatrix(names.map((_, n) => steps.map((step) => step[n])))}`,
      `UNIT = ${covariance.unit || 1}  # the rise of the cost over one such step`
    ].join('\n')
  }

  private data(dataset: Dataset, d: number): string {
    const s = this.suffix(d)
    return [
      ...(dataset.complex?.isImaginary === false
        ? ['# Complex data are fitted as their real and imaginary parts.']
        : []),
      ...(dataset.isImplicit ? ['# X holds both coordinates, and the model is compared with 0.'] : []),
      `X${s} = ${dataset.complex?.isImaginary ? `X${this.suffix(dataset.complex.other)}` : pythonMatrix(dataset.x)}`,
      ...(dataset.kind === 'unbinned' ? [] : [`Y${s} = ${pythonArray(dataset.y)}`]),
      ...(dataset.edges ? [`EDGES${s} = ${pythonArray(dataset.edges)}`] : [])
    ].join('\n')
  }

  private model(dataset: Dataset, d: number): string[] {
    const s = this.suffix(d)
    const areas = `integrals(model${s}, EDGES${s}, p)`
    const expected =
      dataset.kind === 'histogram'
        ? [`areas = ${areas}`, `return ${dataset.entries} * areas${dataset.normalize ? ' / areas.sum()' : ''}`]
        : [`return curve(model${s}, X${s}, p)${dataset.normalize ? ` / ${areas}.sum()` : ''}`]
    return [...this.models.model(d), block(`def expected${s}(p):`, expected)]
  }

  /** What multiplies the `sizes` of a source on one dataset. */
  private factor(follows: Source['follows'], d: number, sizes: string): string {
    const s = this.suffix(d)
    if (follows === 'nothing') return ''
    if (follows === 'counts') return ` * np.sqrt(expected${s}(p))`
    if (follows === 'modulus' && this.problem.datasets[d].complex)
      return ` * np.abs(curve(model${this.models.numberOf(d)}, X${s}, p))`
    if (typeof follows !== 'number') return ` * expected${s}(p)`
    return ` * slope(model${s}, X${s}, p, ${follows}${this.takesComplexStep ? '' : `, ${sizes}`})`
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

  private chiSquare(): string[] {
    const { datasets, scaled } = this.problem
    const { sources } = this
    const size = this.joined.reduce((total, d) => total + datasets[d].y.length, 0)
    const constants = sources.flatMap(({ parts, correlation }, n) => [
      ...parts.map(({ dataset, size: sigmas }) => `SIGMA_${n + 1}${this.suffix(dataset)} = ${pythonArray(sigmas)}`),
      ...(typeof correlation === 'number' ? [] : [`CORRELATION_${n + 1} = ${pythonMatrix(correlation)}`])
    ])
    const differences = this.joined.map((d) => `Y${this.suffix(d)} - expected${this.suffix(d)}(p)`)
    const variance = scaled
      ? [`return np.ones(${size}), []  # no uncertainties were given`]
      : [
          `total, common = np.zeros(${this.isDense ? `(${size}, ${size})` : size}), []`,
          ...sources.flatMap((source, n) => this.sourceLines(source, n)),
          'return total, common'
        ]
    return [
      ...(constants.length > 0 ? [constants.join('\n')] : []),
      block('def variance(p):', [
        '"""The covariance V of the data, summed over its sources, in the two parts that whiten takes."""',
        ...variance
      ]),
      block('def whitened(p):', [
        `return whiten(${differences.length > 1 ? `np.concatenate([${differences.join(', ')}])` : differences[0]}, *variance(np.real(p)))`
      ])
    ]
  }

  private constraintResiduals(): string[] {
    const { constraints, names } = this.problem
    return constraints.map(({ names: constrained, means, covariance }) => {
      const factor = covariance.lower.map(
        (row) => `[${Array.from(means, (_, j) => pythonNumber(row[j] ?? 0)).join(', ')}]`
      )
      return `np.linalg.solve([${factor.join(', ')}], p[[${constrained.map((name) => names.indexOf(name)).join(', ')}]] - [${means.join(', ')}])`
    })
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
    return this.fit.cost.pearsonDatasets.map((d) => ` - np.sum(np.log(${diagonal}[${this.sliceOf(d)}]))`).join('')
  }

  private cost(): string[] {
    const { problem, fit } = this
    const distances = this.distances.map((_, n) => distanceName(n))
    const holds = distances.length > 0 && !this.takesComplexStep
    const parts = [
      ...(this.joined.length > 0 ? ['whitened(p)[0]'] : []),
      ...distances.map((name) => `${name}.residuals(p${holds ? ', held' : ''})`),
      ...this.constraintResiduals()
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
    const functions = [
      ...(parts.length > 0
        ? [
            block(`def residuals(p${holds ? ', held=None' : ''}):`, [
              `return ${parts.length > 1 ? `np.concatenate([${parts.join(', ')}])` : parts[0]}`
            ])
          ]
        : []),
      block('def cost(p):', [
        fit.cost.pearsonDatasets.length > 0
          ? `"""Pearson's chi2 leaves out its part of ln det V."""`
          : '"""-2 ln L, up to a constant."""',
        ...(parts.length > 0 ? ['squares = residuals(p) ** 2'] : []),
        ...this.lossLines('squares', 0),
        `return ${terms.join(' + ')}`
      ])
    ]
    const jumps = problem.datasets.some(({ edges, models }) => edges && movingEdgesOf(models[0]).length > 0)
    if (jumps || fit.covariance.approximate) return [...functions, pieces.NO_HESSIAN]
    if (!fit.cost.isSumOfSquares) return [...functions, pieces.HESSIAN]
    const scatter = problem.scaled
      ? `np.sum(weights(p) * residuals(p) ** 2) / ${Math.max(1, degreesOfFreedom(problem))}  # SSE/ndf`
      : '1  # the given uncertainties are absolute'
    return [
      ...functions,
      block('def weights(p):', [
        'squares = residuals(p) ** 2',
        'result = np.ones(len(squares))',
        ...this.lossLines('result', 1),
        'return result'
      ]),
      block('def scatter(p):', [`return ${scatter}`]),
      this.takesComplexStep ? pieces.GAUSS_NEWTON : gaussNewtonByDifferences(fit)
    ]
  }

  private plotLines(dataset: Dataset, d: number): string[] {
    const s = this.suffix(d)
    const { xLabel = dataset.models[0].variables[0], yLabel = 'y' } = this.request.datasets[this.models.askedAs(d)]
    const distance = this.distances.findIndex(({ points }) => points.members.includes(d))
    const given =
      distance < 0
        ? `sigma[${this.sliceOf(d)}]`
        : `*${distanceName(distance)}.bars(p, ${this.distances[distance].points.members.indexOf(d)})`
    const bars = dataset.cost === 'poisson' ? `np.sqrt(Y${s})` : this.problem.scaled ? 'None' : given
    const x = dataset.x.length > 1 ? `np.arange(len(Y${s}))` : `X${s}[0]`
    const [least, most] = extent(dataset.edges ?? dataset.x[0])
    const isLogarithmic = dataset.complex !== undefined && least > 0 && most > 100 * least
    const smooth = `grid = np.${isLogarithmic ? 'geomspace' : 'linspace'}(${least}, ${most}, 500)`
    const drawn = dataset.isImplicit
      ? implicitPlot(s)
      : dataset.kind === 'unbinned'
        ? [
            `axes.hist(X${s}[0], bins="auto", density=True, histtype="step")`,
            smooth,
            `axes.plot(grid, curve(model${s}, grid, p)${dataset.normalize ? ` / integrals(model${s}, EDGES${s}, p).sum()` : ''})`
          ]
        : [
            `axes.errorbar(${x}, Y${s}, ${bars}, fmt="o", markersize=3)`,
            ...(dataset.kind === 'xy' && dataset.x.length === 1
              ? [smooth, `axes.plot(grid, curve(model${s}, grid, p))`]
              : [`axes.plot(${x}, expected${s}(p), "_", markersize=12)`])
          ]
    const label = (text: string): string => pythonString(text.replaceAll('$', '\\$'))
    const across = dataset.x.length > 1 && !dataset.isImplicit ? 'point' : xLabel
    const up = dataset.complex ? `${dataset.complex.isImaginary ? 'imaginary' : 'real'} part` : yLabel
    return [
      'axes = plt.figure().add_subplot()',
      ...drawn,
      `axes.set(xlabel=${label(across)}, ylabel=${label(up)}${isLogarithmic ? ', xscale="log"' : ''})`
    ]
  }

  private helpers(): string[] {
    const { datasets } = this.problem
    const slope = this.takesComplexStep ? pieces.SLOPE : SLOPE_BY_DIFFERENCES
    return [
      pieces.CURVE,
      ...(this.sources.some(({ follows }) => typeof follows === 'number') ? [slope] : []),
      ...(datasets.some(({ edges }) => edges) ? [pieces.INTEGRALS] : []),
      ...(datasets.some(({ cost }) => cost === 'poisson') ? [pieces.DEVIANCE] : []),
      ...(this.joined.length + this.distances.length > 0 ? [pieces.WHITEN] : []),
      ...distanceDefinitions(this.distances, this.fit.p, (d) => this.suffix(d), this.takesComplexStep)
    ]
  }

  write(): string {
    const { datasets } = this.problem
    const sigma =
      this.joined.length > 0
        ? [
            'total, common = variance(p)',
            'sigma = np.sqrt((total if total.ndim == 1 else np.diag(total)) + sum(u**2 for u in common))'
          ]
        : []
    const models = datasets.flatMap((dataset, d) => this.model(dataset, d))
    const derived = this.models.derived()
    // Printing the formulas has shown what they need.
    const { needs } = this.models
    const called = calledDefinitions(needs)
    const check = this.models.check()
    return `${[
      `"""Repeats a Fitwright fit with NumPy and SciPy. Run it with --no-plot to skip the figure."""\n${importsFor(needs.routines)}`,
      datasets.map((dataset, d) => this.data(dataset, d)).join('\n\n'),
      ...givenValues(needs, readCurves(this.request)),
      ...(needs.routines.has('without_overflow') ? [wideNumbers(needs.functions)] : []),
      ...systemDefinitions(needs),
      ...models,
      this.parameters(),
      ...(this.joined.length > 0 ? this.chiSquare() : []),
      ...this.cost(),
      ...derived,
      ...check,
      ...called,
      ...this.helpers(),
      this.models.areSlow ? MINIMISE_BY_SLOPES : pieces.MINIMISE,
      block('def plot(p):', [
        'import matplotlib.pyplot as plt',
        ...sigma,
        ...datasets.flatMap((dataset, d) => this.plotLines(dataset, d)),
        'plt.show()'
      ]),
      pieces.main(derived.length > 0, check.length > 0)
    ].join('\n\n\n')}\n`
  }
}

export function pythonScript(request: FitRequest, fit: BestFit): string {
  return new ScriptWriter(request, fit).write()
}
