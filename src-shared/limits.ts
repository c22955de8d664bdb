/** Sizes past which input is refused at once, so that nothing hangs or runs out of memory. */
export const LIMITS = {
  formulaLength: 10_000,
  formulaNesting: 100,
  parameters: 200,
  matrixSize: 3000,
  bins: 100_000,
  resamples: 1_000_000,
  bandPoints: 100_000,
  rows: 10_000_000,
  columns: 2000,
  cells: 100_000_000,
  projectCells: 45_000_000,
  pixels: 200_000_000,
  textBytes: 500 * 2 ** 20,
  workbookUnpackedBytes: 400 * 2 ** 20
} as const
