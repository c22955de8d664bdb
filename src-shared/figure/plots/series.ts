/** What tells a dataset or a group from the others on the same axes. */
import { SERIES_COLORS } from '../palette'
import type { Look } from '../style'

const MARKER_CYCLE: Look['marker'][] = ['circle', 'square', 'triangle', 'diamond', 'down']
const DASH_CYCLE: Look['dash'][] = ['solid', 'dashed', 'dashdot', 'dotted']

export interface Series extends Pick<Look, 'color' | 'marker' | 'dash'> {
  /** For a group among others: how many there are, and how many points they draw together. */
  among?: { groups: number; points: number }
}

export function seriesAt(rank: number): Series {
  return {
    color: SERIES_COLORS[rank % SERIES_COLORS.length],
    marker: MARKER_CYCLE[rank % MARKER_CYCLE.length],
    dash: DASH_CYCLE[rank % DASH_CYCLE.length]
  }
}

/** In `style.elements`. It holds for the group in every dataset. */
export const groupKey = (label: string): string => `group ${label}`
