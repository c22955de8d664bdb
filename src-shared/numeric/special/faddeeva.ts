/**
 * The Faddeeva function w(z) = exp(−z²) erfc(−iz) and its slope w′ = −2zw + 2i/√π, at z = x + iy. Both are found in the
 * first quadrant and carried to the others by symmetry. Real and imaginary parts are never mixed with each other's
 * rounding, so that the part which is small near an axis keeps its digits.
 */
import erfc from '@stdlib/math-base-special-erfc'

const ROOT_PI = Math.sqrt(Math.PI)
/** From here on, the asymptotic series reaches full precision; below, the slope loses two digits at most. */
const FAR = 7
const STEP = Math.sqrt(Math.PI / 12)
/** One more than the paper's 12, for the relative accuracy of Re w where x is close to the first node left out. */
const NODES = 13
const weightAt = (node: number): number => ((2 * STEP) / Math.PI) * Math.exp(-((node * STEP) ** 2))
const MIDPOINT_WEIGHTS = Float64Array.from({ length: NODES }, (_, k) => weightAt(k + 0.5))
const TRAPEZOID_WEIGHTS = Float64Array.from({ length: NODES }, (_, k) => weightAt(k) / (k === 0 ? 2 : 1))

/** The point last asked for, since a formula and its derivatives ask for all four parts in turn. */
const last = { x: NaN, y: NaN, re: NaN, im: NaN, slopeRe: NaN, slopeIm: NaN }

/**
 * w = (2ihz/π) Σ exp(−t²)/(z² − t²) + 2 exp(−z²) q/(q ± 1) with q = exp(2πiz/h): the modified midpoint (+) or trapezoid
 * (−) rule, whichever has its nodes t further from x (Al Azah and Chandler-Wilde, SIAM J. Numer. Anal. 59, 2346, 2021).
 */
function byQuadrature(x: number, y: number): void {
  const place = x / STEP - Math.round(x / STEP)
  const isMidpoint = Math.abs(place) < 0.25
  const weights = isMidpoint ? MIDPOINT_WEIGHTS : TRAPEZOID_WEIGHTS
  const offset = isMidpoint ? 0.5 : 0
  const y2 = y * y
  let re = 0
  let im = 0
  for (let k = 0; k < NODES; k++) {
    const t = (k + offset) * STEP
    const share = weights[k] / (((x - t) * (x - t) + y2) * ((x + t) * (x + t) + y2))
    re += share * (x * x + t * t + y2)
    im += share * ((x - t) * (x + t) + y2)
  }
  re *= y
  im *= x
  if (y < Math.PI / STEP) {
    const size = (isMidpoint ? 1 : -1) * Math.exp((-2 * Math.PI * y) / STEP)
    const qRe = size * Math.cos(2 * Math.PI * place)
    const qIm = size * Math.sin(2 * Math.PI * place)
    const poleRe = size * size + qRe
    const scale = (2 * Math.exp(y2 - x * x)) / (1 + qRe + poleRe)
    const cos = Math.cos(2 * x * y)
    const sin = Math.sin(2 * x * y)
    re += scale * (poleRe * cos + qIm * sin)
    im += scale * (qIm * cos - poleRe * sin)
  }
  last.re = re
  last.im = im
  last.slopeRe = 2 * (y * im - x * re)
  last.slopeIm = 2 * (1 / ROOT_PI - x * im - y * re)
}

/** w ~ i(1 + T)/(z√π) and w′ ~ −2iT/√π, with T = Σ (2k − 1)!!/(2z²)ᵏ from k = 1 (DLMF 7.12.1). */
function byAsymptoticSeries(x: number, y: number): void {
  // 1/z is formed without |z|², which may overflow.
  const larger = Math.max(x, y)
  const a = x === larger ? 1 : x / larger
  const b = y === larger ? 1 : y / larger
  const inverseRe = a / (a * a + b * b) / larger
  const inverseIm = -b / (a * a + b * b) / larger
  const stepRe = ((inverseRe - inverseIm) * (inverseRe + inverseIm)) / 2
  const stepIm = inverseRe * inverseIm
  const stepSize = (inverseRe * inverseRe + inverseIm * inverseIm) / 2
  let termRe = stepRe
  let termIm = stepIm
  let sumRe = stepRe
  let sumIm = stepIm
  for (let odd = 3, size = 1; size > 1e-17; odd += 2) {
    const re = odd * (termRe * stepRe - termIm * stepIm)
    termIm = odd * (termRe * stepIm + termIm * stepRe)
    termRe = re
    sumRe += termRe
    sumIm += termIm
    size *= odd * stepSize
  }
  last.re = -(inverseIm * (1 + sumRe) + inverseRe * sumIm) / ROOT_PI
  last.im = (inverseRe * (1 + sumRe) - inverseIm * sumIm) / ROOT_PI
  last.slopeRe = (2 * sumIm) / ROOT_PI
  last.slopeIm = (-2 * sumRe) / ROOT_PI
  // The series misses the Gaussian, which is all of Re w on the real axis and is lost in rounding a little above it.
  if (y < 0.01) addGaussian(1, x, y)
}

/** Adds factor · exp(−z²) to w, and its derivative to w′. */
function addGaussian(factor: number, x: number, y: number): void {
  const size = factor * Math.exp((y - x) * (y + x))
  if (size === 0) return
  if (x === 0) {
    // Apart, so that an overflow does not meet the zeros of the other parts.
    last.re += size
    last.slopeIm -= 2 * y * size
    return
  }
  const cos = Math.cos(2 * x * y)
  const sin = Math.sin(2 * x * y)
  last.re += size * cos
  last.im -= size * sin
  last.slopeRe -= 2 * (x * cos + y * sin) * size
  last.slopeIm -= 2 * (y * cos - x * sin) * size
}

/** w(x − iy) = 2 exp(−(x − iy)²) − w(x + iy)*, and w(−x + iy) = w(x + iy)* (DLMF 7.4.3). */
function moveTo(x: number, y: number): void {
  if (x === last.x && y === last.y) return
  last.x = x
  last.y = y
  if (x * x + y * y < FAR * FAR) byQuadrature(Math.abs(x), Math.abs(y))
  else byAsymptoticSeries(Math.abs(x), Math.abs(y))
  if (y < 0) {
    last.re = -last.re
    last.slopeRe = -last.slopeRe
    addGaussian(2, Math.abs(x), y)
  }
  if (x < 0) {
    last.im = -last.im
    last.slopeRe = -last.slopeRe
  }
}

/** Re w(x + iy), which for y > 0 is the shape of the Voigt profile. */
export function faddeevaRe(x: number, y: number): number {
  moveTo(x, y)
  return last.re
}

/** Im w(x + iy), which at y = 0 is 2/√π times Dawson's integral. */
export function faddeevaIm(x: number, y: number): number {
  moveTo(x, y)
  return last.im
}

/** Re w′(x + iy) = ∂Re w/∂x = ∂Im w/∂y. */
export function faddeevaSlopeRe(x: number, y: number): number {
  moveTo(x, y)
  return last.slopeRe
}

/** Im w′(x + iy) = ∂Im w/∂x = −∂Re w/∂y. */
export function faddeevaSlopeIm(x: number, y: number): number {
  moveTo(x, y)
  return last.slopeIm
}

/** exp(u²) erfc(u) = w(iu). */
export function erfcx(u: number): number {
  return u < FAR ? Math.exp(u * u) * erfc(u) : faddeevaRe(0, u)
}
