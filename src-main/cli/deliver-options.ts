import { extname } from 'node:path'
import type { PresetName } from '@shared/figure/presets'
import type { PlotKind } from '@shared/figure/style'

export interface OutputOptions {
  json?: boolean
  out?: string
  preset?: PresetName
  plot?: PlotKind
  style?: string
  dpi?: number
  preview?: boolean
  report?: string
  save?: string
  python?: string
}

export const withSuffix = (path: string, suffix: string): string =>
  path.slice(0, path.length - extname(path).length) + suffix + extname(path)
