const MOST_STEPS = 60

/** A root of g between a and b, where g has opposite signs, by the Illinois method. An end may be infinite. */
export function rootBetween(g: (t: number) => number, [a, ga]: number[], [b, gb]: number[], tolerance: number): number {
  for (let step = 0; step < MOST_STEPS && Math.abs(gb) > tolerance && Math.abs(b - a) > 1e-14 * Math.abs(b); step++) {
    const secant = b - (gb * (b - a)) / (gb - ga)
    const t = (secant - a) * (secant - b) < 0 && step % 8 !== 7 ? secant : (a + b) / 2
    const gt = g(t)
    if (gt < 0 === gb < 0) ga /= 2
    else [a, ga] = [b, gb]
    ;[b, gb] = [t, gt]
  }
  return b
}

/** Where g changes sign between a and b, to the last digit. Slow, but sure however steep g is. */
export function bisect(g: (t: number) => number, a: number, b: number): number {
  const startsBelow = g(a) < 0
  for (let step = 0; step < 200; step++) {
    const middle = (a + b) / 2
    if (middle === a || middle === b) break
    if (g(middle) < 0 === startsBelow) a = middle
    else b = middle
  }
  return (a + b) / 2
}

/**
 * The first t in (0, limit] at which g changes sign, starting from a guess. It is `limit` where that comes first,
 * and NaN where g keeps its sign up to `reach`.
 */
export function firstCrossing(
  g: (t: number) => number,
  atZero: number,
  guess: number,
  limit: number,
  reach: number
): number {
  const tolerance = 1e-4
  let [before, gBefore] = [0, atZero]
  for (let t = Math.min(guess, limit); t <= reach;) {
    const gt = g(t)
    if (Math.abs(gt) <= tolerance) return t
    if (gt < 0 !== atZero < 0) return rootBetween(g, [before, gBefore], [t, gt], tolerance)
    if (t === limit) return limit
    // Aim a little past where the secant points, but move at most threefold, so that warm starts stay warm.
    const aim = t - (1.1 * gt * (t - before)) / (gt - gBefore)
    ;[before, gBefore] = [t, gt]
    t = Math.min(aim > t ? Math.max(aim, 1.01 * t) : Infinity, 3 * t, limit)
  }
  return NaN
}
