import { FIT_ROWS, TABLE_ROWS } from './fit-rows'
import { GROUP_ROWS } from './group-rows'
import type { Origin } from './schema'
import type { TableSource } from './sheet'

const SOURCES: Record<NonNullable<Origin['kind']>, TableSource> = {
  tables: TABLE_ROWS,
  fits: FIT_ROWS,
  groups: GROUP_ROWS
}

export const sourceOf = ({ kind = 'tables' }: Origin): TableSource => SOURCES[kind]
