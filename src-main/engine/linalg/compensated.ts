const SPLITTER = 2 ** 27 + 1

/** A sum of products with twice the digits of a double (Ogita, Rump and Oishi's Dot2, 2005). */
export class CompensatedSum {
  high = 0
  low = 0

  reset(value = 0): void {
    this.high = value
    this.low = 0
  }

  addProduct(a: number, b: number): void {
    const product = a * b
    const aHigh = SPLITTER * a - (SPLITTER * a - a)
    const bHigh = SPLITTER * b - (SPLITTER * b - b)
    const aLow = a - aHigh
    const bLow = b - bHigh
    const productError = aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow)
    const total = this.high + product
    const added = total - this.high
    this.low += this.high - (total - added) + (product - added) + productError
    this.high = total
  }

  get value(): number {
    return this.high + this.low
  }
}
