import type { FitResult } from '../../contract/result'
import type { DatasetView } from '../../contract/view'
import type { FigureStyle } from '../style'

export interface UnobservedState {
  curve: NonNullable<DatasetView['states']>[number]
  symbol: string
  unit: string
  /** The name of an axis that it shares with others of its kind. */
  commonName?: string
  /** It is the same kind of quantity as the dataset's y, in the same unit. */
  isLikeData: boolean
}

export interface PlottedGroup {
  /** Plain text, as the result has it. */
  label: string
}

/** All text here is label text, in which `$...$` is LaTeX. */
export interface PlottedDataset {
  view: DatasetView
  name: string
  xLabel: string
  yLabel: string
  /** Where it is one group of a grouped fit. */
  group?: PlottedGroup
  /** The labels of the variables, where there are several. */
  variableLabels: string[]
  /** For complex data over x: that of the phase or the imaginary part. */
  secondLabel?: string
  /** For complex data: the phase or the imaginary part is drawn with the opposite sign. */
  isNegated?: boolean
  /** For a plane: x and y are in one unit, so that distances have a meaning. */
  hasOneUnit?: boolean
  /** The model, in pieces between which a line may break. */
  formula: string
  /** For a report, where that has more of a system. */
  fullFormula?: string
  /** Where the model is a state of a system. It has a symbol if the dataset is called after it. */
  state?: Partial<Pick<UnobservedState, 'symbol' | 'commonName'>>
  /** For the model of a system: those of its other states that the view holds. */
  unobserved?: UnobservedState[]
}

export interface Quantity {
  latex: string
  /** Plain text. */
  unit: string
}

/** What a plot needs to know of a fit. */
export interface PlottedFit {
  /** The derived quantities that the user asked for, as against those that came with a library model. */
  ownDerived?: string[]
  name: string
  /** Absent where there is no model, or the fit failed. */
  result?: FitResult
  datasets: PlottedDataset[]
  quantity(named: string | { formula: string }): Quantity
  style: FigureStyle
}

export function panelLetter(index: number, font: 'serif' | 'sans'): string {
  const letter = index < 26 ? String.fromCharCode(97 + index) : String(index + 1)
  return font === 'serif' ? `(${letter})` : letter
}
