/** What every format's reader takes and gives. */
import type { ImportedColumn, ImportOptions, Note, SeparatorName } from '@shared/table/table'
import type { Grid } from '../grid'
import type { Spans } from '../text/tokenize'
import type { Allowance } from './archive/allowance'

export interface DataFile {
  /** With its extension. A member of an archive has its path within it. */
  name: string
  bytes: Buffer
}

/** A table whose format says what its columns are. They are equally long, with x and y first where those are known. */
export interface StatedTable {
  columns: ImportedColumn[]
  notes: Note[]
}

/** How a text was split into cells. */
export interface TextFacts {
  separator: SeparatorName
  /** Where the columns lie in the lines, if spaces line them up. */
  spans?: Spans
  endsMidLine?: boolean
  encoding?: string
}

/** Cells as they stand in a file, among which the tables have still to be found. */
export interface Cells {
  grid: Grid
  notes: Note[]
  text?: TextFacts
  /** The format says that they are one table, with its names in the first row. */
  isStated?: boolean
}

/** A part of a file that gives no sheet. The reason reads on from a colon, and ends with the remedy. */
export interface Unread {
  name: string
  reason: string
}

/** One part of a file: a workbook's sheet, a spectrum among several, an array, a member of an archive. */
export interface Sheet {
  /** Empty in a file that can have only one. */
  name: string
  /** It opens only on request, or if no other sheet holds a table. */
  isHidden?: boolean
  /** How many numbers it holds, where the file says so. It is then read only if it is opened. */
  size?: number
  /** Another part of the same file, which the refusal names if no sheet holds a table. */
  unreadPart?: Unread
  contents(): StatedTable | Cells | Promise<StatedTable | Cells>
}

export interface ReadContext {
  /** With `hasLabels`, the first row and column of a text keep their spelling. */
  options: ImportOptions & { hasLabels?: boolean }
  progress?: (share: number) => void
  /** Shared by a file and all that lies inside it. */
  allowance: Allowance
  /** Reads a file that lay inside this one. */
  open(file: DataFile): Promise<Sheet[]>
}

/** Gives no sheets if the file turns out to be of another format, which then has its turn. */
export type Reader = (file: DataFile, context: ReadContext) => Sheet[] | Promise<Sheet[]>
