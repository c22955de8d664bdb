/** A rectangle of a sheet, and what it holds. */
import type { Area } from '@shared/table/area'
import type { Grid } from '../grid'
import type { Header } from '../header/header'
import type { Layout } from './layout'

export interface Block {
  /** Its cells and the words around them. */
  part: Grid
  /** Its numbers, with their labels and their header. */
  area: Area
  kind: 'table' | 'settings' | 'numbers'
  /** Undefined where no table can be made of it, or it is one of too many to look into. */
  contents?: Contents
  /** The pieces of a sideways table that goes on below itself. */
  folds?: Block[]
}

export interface Contents {
  layout: Layout
  header: Header
  /** Its columns, from the row below the table above it. That is where its header can be. */
  surroundings: Grid
  isSideways: boolean
  hasLabels: boolean
  /** An earlier block with the same columns, of which this is a further scan or run. */
  first?: Block
}
