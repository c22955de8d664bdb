import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic'

export const INK = '#1a1a1a'
export const PAPER = '#ffffff'
export const GREY = '#808080'

/** Okabe and Ito's colour-blind safe set. Markers and dashes change with the colour, for greyscale print. */
export const SERIES_COLORS = ['#0072b2', '#d55e00', '#009e73', '#1a1a1a', '#cc79a7', '#e69f00', '#56b4e9']

/** The same for groups, with black later and one more. */
export const GROUP_COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#1a1a1a', '#e69f00', '#56b4e9', '#882255']

const hex = (channels: readonly number[]): string =>
  `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`

/** The colour as it looks on white paper at that opacity. */
export function tint(color: string, strength: number): string {
  return hex([1, 3, 5].map((at) => 255 + strength * (parseInt(color.slice(at, at + 2), 16) - 255)))
}

/** Viridis over 0..1: even in lightness, so that it reads in greyscale. */
export const sequentialColor: (share: number) => string = interpolateViridis

/** Viridis without its last yellow, in which a line would be lost on white paper. */
export const orderedColor = (share: number): string => sequentialColor(0.9 * Math.min(1, Math.max(0, share)))

/** Blue through white to red over 0..1. */
export function divergingColor(share: number): string {
  return hex((interpolateRdBu(0.92 - 0.84 * share).match(/\d+/g) ?? []).map(Number))
}
