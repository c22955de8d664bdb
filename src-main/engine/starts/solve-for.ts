/** Solves measure(v) = target for one parameter v of unknown magnitude. */

type Measure = (value: number) => number

/** The secant method on ln measure against ln |v|, which is exact in one step for a power law. */
function byPowerLaw(measure: Measure, target: number, sign: number): number {
  const misfit = (t: number): number => Math.log(measure(sign * Math.exp(t)) / target)
  let [t0, t1] = [0, 1]
  let [m0, m1] = [misfit(t0), misfit(t1)]
  for (
    let step = 0;
    step < 8 && Number.isFinite(m0) && Number.isFinite(m1) && m0 !== m1 && Math.abs(m1) > 1e-13;
    step++
  ) {
    ;[t0, m0, t1] = [t1, m1, t1 - (m1 * (t1 - t0)) / (m1 - m0)]
    m1 = misfit(t1)
  }
  return Math.abs(m1) < 1e-6 ? sign * Math.exp(t1) : NaN
}

/** Walks over the decades to a change of sign, or to the edge of where the measure exists, and bisects there. */
function byScan(measure: Measure, target: number, sign: number): number {
  const misfit = (t: number): number => measure(sign * 10 ** t) - target
  for (let t = -33, before = misfit(-36); t <= 36; t += 3) {
    const after = misfit(t)
    const known = Number.isNaN(after) ? before : after
    if (!Number.isNaN(known) && Math.sign(before) !== Math.sign(after)) {
      let [same, other] = Number.isNaN(after) ? [t - 3, t] : [t, t - 3]
      for (let step = 0; step < 36; step++) {
        const middle = (same + other) / 2
        if (Math.sign(misfit(middle)) === Math.sign(known)) same = middle
        else other = middle
      }
      if (Math.abs(misfit(same)) <= 1e-2 * Math.abs(target)) return sign * 10 ** same
    }
    before = after
  }
  return NaN
}

/** A value of the preferred sign where there is one, else of the other; NaN where there is none. */
export function solveFor(measure: Measure, target: number, sign: number, mayScan = true): number {
  if (target === 0 || !Number.isFinite(target)) return target === 0 && measure(0) === 0 ? 0 : NaN
  // A pure power law that has the wrong sign on both sides never reaches the target, and the scan can be saved.
  const hopeless = (): boolean => [1e-20, 1, 1e20, -1e-20, -1, -1e20].every((value) => measure(value) / target <= 0)
  return (
    byPowerLaw(measure, target, sign) ||
    byPowerLaw(measure, target, -sign) ||
    (!mayScan || hopeless() ? NaN : byScan(measure, target, sign) || byScan(measure, target, -sign))
  )
}
