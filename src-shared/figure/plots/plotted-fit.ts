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
  /** The fit has no other, so that it is drawn as a plain dataset is. */
  isOnly: boolean
}

/** All text here is label text, in which `$...$` is LaTeX. */
export interface PlottedDataset {
  view: DatasetView
  name: string
  /** The name is only that of its table, as a new fit has it. */
  isUnnamed?: boolean
  xLabel: string
  yLabel: string
  /** Where it is one group of a grouped fit. */
  group?: PlottedGroup
  /** Where it is divided into groups, each as a dataset that is called by its label. */
  groups?: PlottedDataset[]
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
  /** A quantity that is known for each group, by its label. `title` is label text. */
  constant?: { title: string; unit: string; values: ReadonlyMap<string, number> }
  /** The name of the column that divides the rows into groups, as plain text. */
  groupsName?: string
  quantity(named: string | { formula: string }): Quantity
  style: FigureStyle
}

export const groupsIn = (dataset: PlottedDataset): PlottedDataset[] => dataset.groups ?? [dataset]

export function panelLetter(index: number, font: 'serif' | 'sans'): string {
  const letter = index < 26 ? String.fromCharCode(97 + index) : String(index + 1)
  return font === 'serif' ? `(${letter})` : letter
}
