import type { Family } from './text/faces'

export interface Preset {
  label: string
  /** In mm. */
  width: number
  /** In points, as are the sizes below. */
  text: number
  font: Family
  frameWidth: number
  lineWidth: number
  markerSize: number
}

const journal = (label: string, width: number, text: number, font: Family): Preset => ({
  label,
  width,
  text,
  font,
  frameWidth: 0.5,
  lineWidth: 1,
  markerSize: 3
})

export const PRESETS = {
  report: { label: 'Report', width: 150, text: 10, font: 'serif', frameWidth: 0.6, lineWidth: 1.2, markerSize: 3.8 },
  'nature-single': journal('Nature, one column', 89, 7, 'sans'),
  'nature-double': journal('Nature, two columns', 183, 7, 'sans'),
  'aps-single': journal('APS, one column', 86, 9, 'serif'),
  'aps-double': journal('APS, two columns', 178, 9, 'serif'),
  'ieee-single': journal('IEEE, one column', 88.9, 9, 'serif'),
  'ieee-double': journal('IEEE, two columns', 182, 9, 'serif'),
  'elsevier-single': journal('Elsevier, one column', 90, 7, 'sans'),
  'elsevier-double': journal('Elsevier, two columns', 190, 7, 'sans'),
  slide: { label: 'Slide', width: 254, text: 18, font: 'sans', frameWidth: 1.1, lineWidth: 2.4, markerSize: 7 }
} satisfies Record<string, Preset>

export type PresetName = keyof typeof PRESETS
