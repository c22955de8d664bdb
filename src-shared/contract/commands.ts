/** What the menu and the keyboard can ask of the window. `Mod` is Ctrl, or ⌘ on a Mac. */
export const COMMANDS = {
  'new-project': { label: 'New Project', keys: 'Mod+N' },
  'new-table': { label: 'New Table', keys: 'Mod+T' },
  open: { label: 'Open…', keys: 'Mod+O' },
  save: { label: 'Save', keys: 'Mod+S' },
  'save-as': { label: 'Save As…', keys: 'Mod+Shift+S' },
  'export-pdf': { label: 'Export PDF…', keys: 'Mod+E' },
  'export-figure': { label: 'Export Figure As…', keys: 'Mod+Shift+E' },
  'copy-figure': { label: 'Copy Figure', keys: 'Mod+Shift+C' },
  undo: { label: 'Undo', keys: 'Mod+Z' },
  redo: { label: 'Redo', keys: 'Mod+Shift+Z' },
  fit: { label: 'Fit Now', keys: 'Mod+Enter' },
  'view-fit': { label: 'Fit', keys: 'Mod+1' },
  'view-figure': { label: 'Figure', keys: 'Mod+2' },
  'view-data': { label: 'Data', keys: 'Mod+3' },
  'view-batch': { label: 'Batch', keys: 'Mod+4' },
  examples: { label: 'Examples…', keys: '' },
  /** Sent when the user chose to save on closing the window. */
  'save-and-close': { label: '', keys: '' }
} as const

export type Command = keyof typeof COMMANDS

export const EXAMPLES = {
  capacitor: { title: 'Capacitor discharge', kind: 'x and y errors' },
  planck: { title: 'Planck’s constant', kind: 'Correlated errors' },
  sodium: { title: 'Sodium doublet', kind: 'Overlapping peaks' },
  'low-pass': { title: 'Low-pass filter', kind: 'Log axes, an outlier' },
  caesium: { title: 'Gamma spectrum', kind: 'Histogram' },
  muon: { title: 'Muon lifetime', kind: 'Unbinned' },
  gravity: { title: 'Average of g', kind: 'Indexed values' },
  enzyme: { title: 'Enzyme inhibition', kind: 'Simultaneous fit' },
  laser: { title: 'Laser spot', kind: 'Two variables' },
  fluorescence: { title: 'Fluorescence decay', kind: 'Reconvolution' },
  electrode: { title: 'Electrode', kind: 'Impedance spectrum' },
  diode: { title: 'Diode and ellipse', kind: 'Implicit equations' },
  reaction: { title: 'Two-step reaction', kind: 'Reaction scheme' },
  pendulum: { title: 'Wide pendulum', kind: 'Differential equation' }
} as const

export type ExampleName = keyof typeof EXAMPLES

export function keysOf<Key extends string>(record: Record<Key, unknown>): Key[] {
  return Object.keys(record) as Key[]
}
