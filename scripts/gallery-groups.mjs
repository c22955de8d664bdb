/** Projects with groups for the gallery. Every value is simulated, from the true parameters given here. */
import { randomLcg, randomNormal } from 'd3-random'

const noise = (seed) => randomNormal.source(randomLcg(seed))()
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i))
const column = (name, unit, values) => ({ id: name, name, unit, values: values.map((v) => Number(v.toPrecision(4))) })

/** One table with x first, and a fit of all its other columns. `labelOf` gives the group of each. */
function project([x, ...measured], labelOf, model, parameters) {
  const members = measured.map(({ id, name }) => ({ label: labelOf(name), columns: { [measured[0].id]: id } }))
  const fit = {
    id: 'fit',
    name: 'Groups',
    request: { datasets: [{ data: { type: 'xy', x: x.id, y: measured[0].id }, model }], parameters },
    grouping: { members },
    display: {},
    style: {}
  }
  const table = { id: 'table', name: 'Simulated', columns: [x, ...measured], excluded: [], notes: [] }
  return { format: 'fitwright-project', version: 1, tables: [table], fits: [fit], figures: [] }
}

/** Three agonists in triplicate, with a control at zero. */
function doses() {
  const normal = noise(0.31)
  const x = [0, ...times(10, (i) => 10 ** (-9.5 + i / 2))]
  const measured = Object.entries({ Native: 12e-9, 'Analogue 1': 90e-9, 'Analogue 2': 700e-9 }).flatMap(
    ([name, half]) =>
      times(3, (n) =>
        column(
          `${name} #${n + 1}`,
          '%',
          x.map((c) => 4 + (94 * c ** 1.1) / (c ** 1.1 + half ** 1.1) + 4 * normal())
        )
      )
  )
  const model = 'top + (bottom - top)/(1 + (x/EC50)^h)'
  const parameters = { EC50: { local: true, start: 1e-7 }, h: { start: 1 } }
  return project([column('Concentration', 'M', x), ...measured], (name) => name.slice(0, -3), model, parameters)
}

/** First-order decays at ten temperatures, with an activation energy of 38 kJ/mol. */
function temperatures() {
  const normal = noise(0.52)
  const x = times(25, (i) => 10 * i)
  const measured = times(10, (n) => 285 + 6 * n).map((T) => {
    const k = 0.012 * Math.exp((-38e3 / 8.314) * (1 / T - 1 / 310))
    return column(
      `Absorbance at ${T} K`,
      '',
      x.map((t) => 0.9 * Math.exp(-k * t) + 0.1 + 0.01 * normal())
    )
  })
  const parameters = { k: { local: true, start: 0.01 } }
  return project([column('Time', 's', x), ...measured], (name) => name.slice(-5), 'A*exp(-k*x) + c', parameters)
}

/** Logistic growth. `truthOf` gives the capacity and the lag for each name. */
function growth(names, truthOf) {
  const normal = noise(0.73)
  const x = times(13, (i) => 2 * i)
  const measured = names.map((name, n) => {
    const [K, lag] = truthOf(n)
    return column(
      `Optical density ${name}`,
      '',
      x.map((t) => K / (1 + Math.exp(-0.55 * (t - lag))) + 0.025 * normal())
    )
  })
  const parameters = { K: { local: true, start: 1 }, t0: { local: true, start: 10 }, r: { start: 0.5 } }
  const labelOf = (name) => name.replace('Optical density ', '')
  return project([column('Time', 'h', x), ...measured], labelOf, 'K/(1 + exp(-r*(x - t0)))', parameters)
}

function plate(rows, columns) {
  const names = times(rows * columns, (n) => `${String.fromCharCode(65 + n / columns)}${(n % columns) + 1}`)
  return growth(names, (n) => [1.3 - (0.9 * (n % columns)) / columns, 6 + (10 * Math.floor(n / columns)) / rows])
}

const SUGARS = 'Glucose Fructose Galactose Mannose Sucrose Maltose Lactose Xylose Glycerol'.split(' ')

export const GROUPED = {
  doses,
  temperatures,
  sugars: () => growth(SUGARS, (n) => [1.3 - 0.09 * n, 7 + ((5 * n) % 8)]),
  plate96: () => plate(8, 12),
  plate384: () => plate(16, 24)
}
