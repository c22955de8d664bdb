/** Writes the shipped examples. Every value in them is simulated, from the true parameters given here. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus'
import { ROOT } from './build-settings.mjs'
import { solved } from './runge-kutta.mjs'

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
{
  // Lifetimes of 0.9 ns and 4.2 ns, seen through a response with a tail, over 4 dark counts in each channel
  const t = fixed(
    times(500, (i) => 0.05 * i),
    2
  )
  const response = (at) => (at > 1.6 ? (at - 1.6) ** 3 * Math.exp(-(at - 1.6) / 0.11) : 0)
  const decay = (at) => 0.7 * Math.exp(-at / 0.9) + 0.3 * Math.exp(-at / 4.2)
  const counted = (mean) => {
    if (mean > 200) return Math.round(mean + Math.sqrt(mean) * normal())
    let count = 0
    for (let waited = -Math.log(uniform()); waited < mean; waited -= Math.log(uniform())) count++
    return count
  }
  const light = (at) =>
    times(3000, (n) => 0.001 * (n + 0.5) + 1.6).reduce((sum, u) => sum + (u < at ? response(u) * decay(at - u) : 0), 0)
  const area = times(3000, (n) => response(0.001 * (n + 0.5) + 1.6)).reduce((sum, value) => sum + value)
  const counts = t.map((at) => counted((8000 * light(at)) / area + 4))
  const prompt = t.map((at) => counted(6e7 * response(at)))
  const model = [
    '# The lamp is no sharp flash, so the decay is smeared by its measured shape.',
    'decay = step(x)*(A1*exp(-x/tau1) + A2*exp(-x/tau2))',
    'convolve(irf(x), decay) + B'
  ].join('\n')
  project(
    'fluorescence',
    [
      table(
        'Photon counting',
        column('t', 'Time t', 'ns', t),
        column('N', 'Counts N', '', counts),
        column('irf', 'Response', '', prompt)
      )
    ],
    [
      fit(
        'lifetimes',
        'Fluorescence decay',
        {
          datasets: [xy('t', 'N', model, [], { cost: 'poisson' })],
          curves: { irf: { x: 't', y: 'irf' } },
          derived: { tau_mean: '(A1*tau1 + A2*tau2)/(A1 + A2)' }
        },
        { lower: 'pull', axes: { y: { log: true } } }
      )
    ]
  )
}
{
  // A Randles cell: 20 Ω of solution, 250 Ω of charge transfer beside 40 µF, and a Warburg term of 60 Ω/√s
  const f = significant(
    times(43, (i) => 0.01 * 10 ** (i / 7)),
    4
  )
  const parts = f.map((at) => {
    const omega = 2 * Math.PI * at
    const warburg = 60 / Math.sqrt(omega)
    const square = (250 + warburg) ** 2 + warburg ** 2
    const [conductance, susceptance] = [(250 + warburg) / square, warburg / square + omega * 40e-6]
    const size = conductance ** 2 + susceptance ** 2
    const [re, minusIm] = [20 + conductance / size, susceptance / size]
    return [re, minusIm].map((part) => part + 0.01 * Math.hypot(re, minusIm) * normal())
  })
  const [re, minusIm] = [0, 1].map((n) =>
    fixed(
      parts.map((pair) => pair[n]),
      2
    )
  )
  const model = 'R_s + parallel(R_ct + A_W*sqrt(2/(j*2*pi*x)), 1/(j*2*pi*x*C_dl))'
  const data = { type: 'xy', x: 'f', y: 're', yImag: 'im', negated: true }
  const uncertainties = [{ name: 'Potentiostat', value: 0.01, relative: true, reference: 'model' }]
  project(
    'electrode',
    [
      table(
        'Impedance',
        column('f', 'Frequency f', 'Hz', f),
        column('re', 'Z′', 'Ω', re),
        column('im', '−Z″', 'Ω', minusIm)
      )
    ],
    [
      fit(
        'randles',
        'Randles cell',
        { datasets: [{ data, model, uncertainties }], derived: { tau: 'R_ct*C_dl' } },
        {},
        { C_dl: { unit: 'F' }, A_W: { unit: 'Ω/√s' } }
      )
    ]
  )
}
{
  // A diode with I_s = 3 nA and n = 1.8 behind 12 Ω at 295 K, and two voltages of 4 V and 2.5 V that are 50° apart
  const thermal = (1.380649e-23 * 295) / 1.602176634e-19
  const currents = times(24, (i) => 1e-6 * 10 ** (i / 5))
  const U = fixed(
    currents.map((I) => 1.8 * thermal * Math.log1p(I / 3e-9) + 12 * I),
    5
  )
  const I = significant(
    currents.map((value) => value * (1 + 0.03 * normal())),
    3
  )
  const diode = [
    '# The current stands on both sides.',
    'U_T = const.kB*T/const.e',
    'solve(I = I_s*(exp((x - I*R)/(n*U_T)) - 1), I)'
  ].join('\n')
  const angles = times(28, (i) => (2 * Math.PI * (i + 0.6 * uniform())) / 28)
  const U1 = fixed(
    angles.map((angle) => 4 * Math.sin(angle) + 0.1 * normal()),
    2
  )
  const U2 = fixed(
    angles.map((angle) => 2.5 * Math.sin(angle + (50 * Math.PI) / 180) + 0.1 * normal()),
    2
  )
  const ellipse = '(x/a)^2 + (y/b)^2 - 2*x*y*cos(phi)/(a*b) = sin(phi)^2'
  const positive = { domain: { min: 0 } }
  project(
    'diode',
    [
      table('Diode', column('U', 'Voltage U', 'V', U), column('I', 'Current I', 'A', I)),
      table('Oscilloscope', column('U1', 'Channel 1', 'V', U1), column('U2', 'Channel 2', 'V', U2))
    ],
    [
      fit(
        'diode',
        'Diode with a resistor',
        {
          datasets: [xy('U', 'I', diode, [{ name: 'Ammeter', value: 0.03, relative: true, reference: 'model' }])],
          parameters: { T: { start: 295, fixed: true } }
        },
        { lower: 'pull', axes: { y: { log: true } } },
        { T: { unit: 'K' }, R: { unit: 'Ω' }, n: { unit: '' } }
      ),
      fit('ellipse', 'Lissajous ellipse', {
        datasets: [
          xy('U1', 'U2', ellipse, [
            { name: 'Channel 2', value: 0.1 },
            { name: 'Channel 1', axis: 'x', value: 0.1 }
          ])
        ],
        parameters: { a: positive, b: positive, phi: { domain: { min: 0, max: Math.PI } } },
        derived: { degrees: 'phi*180/pi' }
      })
    ]
  )
}
{
  // A ⇌ B at 0.30 and 0.12 per minute, then B → C at 0.08 per minute, from 10 mM of A
  const t = [0.5, 1, 2, 3, 4, 6, 8, 10, 13, 16, 20, 25, 30, 35, 40, 45, 50, 60]
  const slopesAt = ([A, B]) => [0.12 * B - 0.3 * A, 0.3 * A - 0.2 * B, 0.08 * B]
  const truth = solved(slopesAt, [10, 0, 0], t)
  const species = ['A', 'B', 'C']
  const amounts = species.map((_, n) =>
    fixed(
      truth.map((states) => states[n] + 0.15 * normal()),
      2
    )
  )
  write(
    'reaction.csv',
    [
      '# A reversible step and an irreversible one. Simulated data.',
      'Time t (min),A (mM),B (mM),C (mM)',
      ...t.map((at, i) => [at, ...amounts.map((values) => values[i])].join()),
      ''
    ].join('\n')
  )
  const observed = (name) => xy('t', name, name, [{ value: 0.15 }], { name, yLabel: 'Concentration (mM)' })
  project(
    'reaction',
    [
      table(
        'Reaction',
        column('t', 'Time t', 'min', t),
        ...species.map((name, n) => column(name, name, 'mM', amounts[n]))
      )
    ],
    [
      fit('scheme', 'Two-step reaction', {
        definitions: ['A <-> B : k1, k2', 'B -> C : k3', 'A(0) = A0'].join('\n'),
        datasets: species.map(observed),
        derived: { K: 'k1/k2' }
      })
    ]
  )
}
{
  // A pendulum with ω = 4.4/s and a damping of 0.35/s, let go at 2.6 rad
  const t = fixed(
    times(120, (i) => 0.08 * i),
    2
  )
  const slopesAt = ([angle, speed]) => [speed, -(4.4 ** 2) * Math.sin(angle) - 0.35 * speed]
  const phi = fixed(
    solved(slopesAt, [2.6, 0], t).map(([angle]) => angle + 0.04 * normal()),
    2
  )
  const model = [
    '# Wide swings take longer.',
    "phi'' = -omega^2*sin(phi) - gamma*phi'",
    "phi(0) = phi0; phi'(0) = 0",
    'phi'
  ].join('\n')
  project(
    'pendulum',
    [table('Pendulum', column('t', 'Time t', 's', t), column('angle', 'Angle φ', 'rad', phi))],
    [
      fit(
        'swing',
        'Wide pendulum',
        {
          datasets: [xy('t', 'angle', model, [{ name: 'Video', value: 0.04 }])],
          derived: { T_0: '2*pi/omega' }
        },
        { resultBox: true }
      )
    ]
  )
}

{
  // Three drugs in triplicate, from 5 to 100 %, with an EC50 of 30 nM, 200 nM and 1.5 µM.
  const doses = [0, 1e-9, 3e-9, 1e-8, 3e-8, 1e-7, 3e-7, 1e-6, 3e-6, 1e-5, 3e-5, 1e-4]
  const drugs = Object.entries({ 'Drug A': 3e-8, 'Drug B': 2e-7, 'Drug C': 1.5e-6 })
  const columns = drugs.flatMap(([drug, middle]) => times(3, (n) => ({ name: `${drug} ${n + 1}`, middle })))
  const rowAt = (dose) => columns.map(({ middle }) => (100 - 95 / (1 + dose / middle) + 3 * normal()).toFixed(1))
  write(
    'dose.csv',
    [
      '# Responses to three drugs. Simulated data.',
      ['Dose (M)', ...columns.map(({ name }) => name)].join(),
      ...doses.map((dose) => [dose, ...rowAt(dose)].join()),
      ''
    ].join('\n')
  )
}
