export const CELL_CHARACTERS = 14

/** As many digits as a cell has room for. A number that was cut off instead would lose its exponent. */
export function fittedText(value: number): string {
  for (let digits = 13; ; digits--) {
    const rounded = Number(value.toPrecision(digits))
    const text = Math.abs(rounded) >= 1e13 ? rounded.toExponential() : String(rounded)
    if (text.length <= CELL_CHARACTERS || digits === 1) return text
  }
}
