/** New starts from a good fit. */
import type { Limits } from '../../minimize/limits'
import type { Random } from '../../random'
import type { Draw } from './draws'

/** Draws parameters to suit some that are kept. */
export type Redraw = (kept: ReadonlyMap<number, number>) => Draw

/** One parameter gets the other sign, which no descent in logarithms reaches. */
function turned({ p, widths }: Draw, chosen: number, redraw: Redraw, random: Random): Draw {
  const kept = new Map([...p.entries()].filter(([j]) => j !== chosen))
  const size = Math.abs(redraw(kept).p[chosen]) * random.uniform()
  return { widths, p: p.map((old, j) => (j === chosen ? -Math.sign(old) * size : old)) }
}

function shaken({ p, widths }: Draw, random: Random): Draw {
  const spread = 0.2 + 1.5 * random.uniform()
  const shake = (old: number, j: number): number =>
    widths[j] > 0 ? old + 0.5 * spread * widths[j] * random.normal() : old * Math.exp(spread * random.normal())
  return { widths, p: p.map(shake) }
}

function partlyRedrawn({ p, widths }: Draw, chosen: number, redraw: Redraw, random: Random): Draw {
  const share = 0.2 + 0.7 * random.uniform()
  const draw = redraw(new Map([...p.entries()].filter(([j]) => j !== chosen && random.uniform() < share)))
  return { p: draw.p, widths: draw.widths.map((width, j) => width || widths[j]) }
}

export function variationOf(base: Draw, { lower, upper }: Limits, redraw: Redraw, random: Random): Draw {
  const choice = random.uniform()
  const chosen = random.index(base.p.length)
  const { p, widths } =
    choice < 0.15 && lower[chosen] < 0
      ? turned(base, chosen, redraw, random)
      : choice < 0.35
        ? shaken(base, random)
        : partlyRedrawn(base, chosen, redraw, random)
  return { widths, p: p.map((value, j) => (value >= lower[j] && value <= upper[j] ? value : base.p[j])) }
}
