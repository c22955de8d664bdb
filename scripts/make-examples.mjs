/** Writes the shipped examples. Every value in them is simulated, from the true parameters given here. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus'
import { ROOT } from './build-settings.mjs'

const bits = xoroshiro128plus(2)
for (let i = 0; i < 50; i++) bits.next()
const uniform = () => ((bits.next() >>> 0) + 0.5) / 2 ** 32
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i))
const fixed = (values, decimals) => values.map((value) => Number(value.toFixed(decimals)))
const significant = (values, digits) => values.map((value) => Number(value.toPrecision(digits)))
const write = (name, text) => writeFileSync(join(ROOT, 'resources/examples', name), text)

const column = (id, name, unit, values, errorOf) => ({ id, name, unit, values, errorOf })
const table = (name, ...columns) => ({
  id: `table-${columns[0].id}`,
  name: `${name} (simulated)`,
  columns,
  excluded: [],
  notes: []
})
const fit = (id, name, request, style = {}, display = {}) => ({ id, name, request, display, style })
const xy = (x, y, model, uncertainties, more) => ({ data: { type: 'xy', x, y }, model, uncertainties, ...more })
const project = (name, tables, fits, figures = []) =>
  write(`${name}.fitwright`, `${JSON.stringify({ format: 'fitwright-project', version: 1, tables, fits, figures })}\n`)

{
  // U = 5 V · exp(−t / 2.2 ms) + 0.08 V
  const t = fixed(
    times(20, (i) => 0.25 + 0.5 * i),
    2
  )
  const truth = t.map((at) => 5 * Math.exp(-(at + 0.03 * normal()) / 2.2) + 0.08)
  const error = fixed(
    truth.map((value) => 0.06 + 0.02 * value),
    2
  )
  const U = fixed(
    truth.map((value, i) => value + error[i] * normal()),
    2
  )
  write(
    'capacitor.csv',
    [
      '# Discharge of a capacitor. Simulated data.',
      'Time t (ms),Voltage U (V),U_err (V)',
      ...t.map((at, i) => `${at},${U[i]},${error[i]}`),
      ''
    ].join('\n')
  )
  project(
    'capacitor',
    [
      table(
        'Discharge',
        column('t', 'Time t', 'ms', t),
        column('U', 'Voltage U', 'V', U),
        column('dU', 'U_err', 'V', error, 'U')
      )
    ],
    [
      fit(
        'decay',
        'Capacitor discharge',
        {
          datasets: [
            xy('t', 'U', 'A*exp(-x/tau) + c', [
              { name: 'Voltmeter', value: 'dU' },
              { name: 'Trigger jitter', axis: 'x', value: 0.03 }
            ])
          ],
          derived: { t_half: 'tau*log(2)' }
        },
        { resultBox: true }
      )
    ]
  )
}
{
  // E = h f − W with h = 6.626e-34 J s and W = 3.2e-19 J, and a gain that is 1.5 % uncertain
  const f = [5.19e14, 5.49e14, 6.1e14, 6.88e14, 7.41e14, 8.2e14, 8.97e14]
  const gain = 1 + 0.015 * normal()
  const E = significant(
    f.map((at) => gain * (6.626e-34 * (at + 5e12 * normal()) - 3.2e-19) + 7e-21 * normal()),
    3
  )
  const sources = [
    { name: 'Reading', value: 7e-21 },
    { name: 'Filter width', axis: 'x', value: 5e12 },
    { name: 'Amplifier gain', value: 0.015, relative: true, reference: 'model', correlation: 1 }
  ]
  project(
    'planck',
    [table('Photoelectric effect', column('f', 'Frequency f', 'Hz', f), column('E', 'Kinetic energy E', 'J', E))],
    [
      fit(
        'planck',
        'Planck constant',
        { datasets: [xy('f', 'E', 'h*f - W', sources)], derived: { f_0: 'W/h' } },
        { resultBox: true },
        { h: { unit: 'J s' } }
      )
    ]
  )
}
{
  // The sodium doublet: 589.0 nm and 589.6 nm, each 0.14 nm wide
  const wavelength = fixed(
    times(110, (i) => 588 + i * 0.024),
    3
  )
  const peak = (at, centre) => Math.exp(-((at - centre) ** 2) / (2 * 0.14 ** 2))
  const I = fixed(
    wavelength.map((at) => 8.2 * peak(at, 589) + 4.3 * peak(at, 589.59) + 0.9 + 0.2 * normal()),
    2
  )
  const model = 'A1*exp(-(x - mu1)^2/(2*sigma1^2)) + A2*exp(-(x - mu2)^2/(2*sigma2^2)) + B'
  project(
    'sodium',
    [
      table(
        'Sodium lamp',
        column('wavelength', 'Wavelength λ', 'nm', wavelength),
        column('I', 'Photocurrent I', 'nA', I)
      )
    ],
    [
      fit(
        'doublet',
        'Sodium doublet',
        {
          datasets: [xy('wavelength', 'I', model, [{ name: 'Noise', value: 0.2 }])],
          derived: { splitting: 'mu2 - mu1' }
        },
        { lower: 'pull' }
      )
    ]
  )
}
{
  // A first-order filter with its corner at 1.6 kHz, and one misread point
  const f = significant(
    times(22, (i) => 20 * 10 ** (i / 5.5)),
    3
  )
  const G = significant(
    f.map((at, i) => ((i === 14 ? 1.9 : 1) * (1 + 0.05 * normal())) / Math.sqrt(1 + (at / 1600) ** 2)),
    3
  )
  const dataset = xy(
    'f',
    'G',
    'A/sqrt(1 + (x/f_c)^2)',
    [{ name: 'Oscilloscope', value: 0.05, relative: true, reference: 'model' }],
    { exclude: [14] }
  )
  project(
    'low-pass',
    [table('RC filter', column('f', 'Frequency f', 'Hz', f), column('G', 'Gain G', '', G))],
    [
      fit(
        'filter',
        'Low pass',
        { datasets: [dataset] },
        { lower: 'ratio', axes: { x: { log: true }, y: { log: true } } }
      )
    ]
  )
}
{
  // A line at 661.7 keV with σ = 21 keV, on a falling background
  const E = fixed(
    [...times(1100, () => 661.7 + 21 * normal()), ...times(2600, () => 450 - 260 * Math.log(uniform()))].filter(
      (value) => value < 850
    ),
    1
  )
  const shuffled = E.map((value) => [uniform(), value])
    .sort((a, b) => a[0] - b[0])
    .map(([, value]) => value)
  const dataset = {
    data: { type: 'histogram', values: 'E', bins: 40, range: [450, 850] },
    model: 'A*exp(-(x - mu)^2/(2*sigma^2)) + B*exp(-k*x)',
    density: false
  }
  project(
    'caesium',
    [table('Scintillator pulses', column('E', 'Energy E', 'keV', shuffled))],
    [
      fit(
        'photopeak',
        'Photopeak',
        { datasets: [dataset], derived: { FWHM: '2*sqrt(2*log(2))*abs(sigma)' } },
        { lower: 'pull' }
      )
    ]
  )
}
{
  // τ = 2.197 µs, seen between 0.4 µs and 12 µs
  const t = fixed(
    times(420, () => -2.197 * Math.log(uniform())).filter((value) => value > 0.4 && value < 12),
    3
  )
  const dataset = {
    data: { type: 'unbinned', values: 't', range: [0.4, 12] },
    model: 'exp(-x/tau)/tau',
    normalize: true
  }
  project(
    'muon',
    [table('Muon decays', column('t', 'Decay time t', 'µs', t))],
    [fit('lifetime', 'Muon lifetime', { datasets: [dataset], profile: true }, { resultBox: true, lower: 'none' })]
  )
}
{
  // g = 9.81 m/s², measured by eight groups with one ruler
  const error = [0.03, 0.05, 0.02, 0.04, 0.06, 0.03, 0.025, 0.045]
  const common = 0.01 * normal()
  const g = fixed(
    error.map((sigma) => 9.81 + common + sigma * normal()),
    3
  )
  const dataset = {
    data: { type: 'indexed', values: 'g' },
    model: 'g_0',
    uncertainties: [
      { name: 'Each group', value: 'dg' },
      { name: 'Common ruler', value: 0.01, correlation: 1 }
    ]
  }
  project(
    'gravity',
    [table('Pendulum results', column('g', 'Acceleration g', 'm/s²', g), column('dg', 'g error', 'm/s²', error, 'g'))],
    [fit('average', 'Weighted average', { datasets: [dataset] }, { resultBox: true, lower: 'none' })]
  )
}
{
  // A spot at (0.3, −0.2) mm, 0.8 mm by 0.55 mm
  const [x, y] = [times(169, (n) => (n % 13) * 0.35 - 2.1), times(169, (n) => Math.floor(n / 13) * 0.35 - 2.1)].map(
    (values) => fixed(values, 2)
  )
  const P = fixed(
    x.map(
      (at, i) =>
        42 * Math.exp(-((at - 0.3) ** 2) / (2 * 0.8 ** 2) - (y[i] + 0.2) ** 2 / (2 * 0.55 ** 2)) + 2 + 0.9 * normal()
    ),
    1
  )
  const model = 'A*exp(-(x - x0)^2/(2*sigma_x^2) - (y - y0)^2/(2*sigma_y^2)) + B'
  project(
    'laser',
    [table('Pinhole scan', column('x', 'x', 'mm', x), column('y', 'y', 'mm', y), column('P', 'Power P', 'µW', P))],
    [
      fit('spot', 'Laser spot', {
        datasets: [xy({ x: 'x', y: 'y' }, 'P', model, [{ name: 'Photodiode', value: 0.9 }])]
      })
    ]
  )
}
{
  // One enzyme with Vmax = 48 µM/min; an inhibitor raises Km from 1.8 mM to 6.5 mM
  const S = [0.5, 1, 2, 3, 5, 8, 12, 16, 20]
  const rates = (Km) =>
    fixed(
      S.map((at) => (48 * at) / (Km + at) + 1.3 * normal()),
      1
    )
  const run = (name, y, Km) => xy('S', y, `Vmax*x/(${Km} + x)`, [{ value: 1.3 }], { name, yLabel: 'Rate $v$ (µM/min)' })
  project(
    'enzyme',
    [
      table(
        'Enzyme assay',
        column('S', 'Substrate S', 'mM', S),
        column('free', 'Rate, no inhibitor', 'µM/min', rates(1.8)),
        column('inhibited', 'Rate, inhibitor', 'µM/min', rates(6.5))
      )
    ],
    [
      fit('inhibition', 'Competitive inhibition', {
        datasets: [run('No inhibitor', 'free', 'K_1'), run('With inhibitor', 'inhibited', 'K_2')],
        derived: { ratio: 'K_2/K_1' }
      })
    ]
  )
}
