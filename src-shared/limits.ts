/** Sizes past which input is refused at once, so that nothing hangs or runs out of memory. */
export const LIMITS = {
  formulaLength: 10_000,
  formulaNesting: 100,
  /** Values of an integrand, a term or an equation that one value of a model may take. */
  formulaWork: 2_000_000,
  parameters: 200,
  /** Of a system of differential equations, where one of second order has two. */
  states: 100,
  matrixSize: 3000,
  bins: 100_000,
  resamples: 1_000_000,
  bandPoints: 100_000,
  rows: 10_000_000,
  columns: 2000,
  cells: 100_000_000,
  textCells: 10_000_000,
  textCharacters: 200_000_000,
  projectBytes: 2000 * 2 ** 20,
  pixels: 200_000_000,
  textBytes: 500 * 2 ** 20,
  workbookUnpackedBytes: 400 * 2 ** 20,
  /** JSON, XML and the instruments' text formats, which take many times their size while they are parsed. */
  structuredTextBytes: 100 * 2 ** 20,
  xmlElements: 2_000_000,
  /** All that is unpacked from one file, at whatever depth. */
  unpackedBytes: 500 * 2 ** 20,
  archiveMembers: 1000,
  archiveHdf5Members: 30,
  archiveNesting: 4,
  /** Arrays, groups and single values in one file. */
  variables: 50_000,
  variableNesting: 32
} as const
