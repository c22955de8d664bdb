/** The library's models of complex data over a frequency x: filters and impedances. */
import { type Domain, type LibraryEntry, type ModelText, positive } from './library-entry'

function entry(group: string, id: string, title: string, help: string, text: ModelText): LibraryEntry {
  return { id, title, group, help, describes: 'complex', build: () => text }
}

const FILTERS = 'Gain and phase'
const IMPEDANCES = 'Impedance'
const firstOrder = { domain: positive('f_c'), example: { f_c: 0.2 }, derived: { tau: '1/(2*pi*f_c)' } }
const secondOrder = { domain: positive('f_0', 'Q'), example: { f_0: 0.4, Q: 3 }, derived: { bandwidth: 'f_0/Q' } }
const RESONATOR = '(1 - (x/f_0)^2 + j*x/(Q*f_0))'

/** A resistor in series with arcs, each a resistor beside a constant-phase element. */
function arcs(count: number): ModelText {
  const numbers = Array.from({ length: count }, (_, n) => n + 1)
  const each = <T>(make: (n: number) => [string, T][]): Record<string, T> => Object.fromEntries(numbers.flatMap(make))
  return {
    formula: ['R0', ...numbers.map((n) => `R${n}/(1 + (j*2*pi*x*tau${n})^n${n})`)].join(' + '),
    domain: each<Domain>((n) => [
      [`R${n}`, { min: 0 }],
      [`tau${n}`, { min: 0 }],
      [`n${n}`, { min: 0, max: 1.1 }]
    ]),
    example: each((n) => [
      [`tau${n}`, 0.8 / 30 ** (n - 1)],
      [`n${n}`, 0.8]
    ]),
    derived: each((n) => [[`C${n}`, `tau${n}/R${n}`]])
  }
}

export const COMPLEX_LIBRARY: readonly LibraryEntry[] = [
  entry(FILTERS, 'bode-low-pass', 'Low pass', 'A first-order filter that falls by 3 dB and lags by 45° at f_c.', {
    ...firstOrder,
    formula: 'A/(1 + j*x/f_c)'
  }),
  entry(
    FILTERS,
    'bode-high-pass',
    'High pass',
    'A first-order filter that is 3 dB short of A and leads by 45° at f_c.',
    {
      ...firstOrder,
      formula: 'A*j*x/(f_c + j*x)'
    }
  ),
  entry(
    FILTERS,
    'bode-resonance',
    'Resonant low pass',
    'A driven oscillator, or the voltage over C in a series RLC circuit.',
    {
      ...secondOrder,
      formula: `A/${RESONATOR}`
    }
  ),
  entry(FILTERS, 'bode-band-pass', 'Band pass', 'The voltage over R in a series RLC circuit, with the gain A at f_0.', {
    ...secondOrder,
    formula: 'A/(1 + j*Q*(x/f_0 - f_0/x))'
  }),
  entry(FILTERS, 'bode-resonant-high-pass', 'Resonant high pass', 'The voltage over L in a series RLC circuit.', {
    ...secondOrder,
    formula: `-A*(x/f_0)^2/${RESONATOR}`
  }),
  entry(FILTERS, 'bode-notch', 'Notch', 'A filter that lets only the share d through at f_0.', {
    ...secondOrder,
    example: { ...secondOrder.example, d: 0.1 },
    formula: `A*(1 - (x/f_0)^2 + j*d*x/(Q*f_0))/${RESONATOR}`
  }),
  entry(IMPEDANCES, 'impedance-rc', 'R + R ∥ C', 'One semicircle. x is the frequency, not the angular one.', {
    formula: 'R0 + R1/(1 + j*2*pi*x*R1*C)',
    domain: positive('R1', 'C'),
    derived: { tau: 'R1*C' }
  }),
  entry(
    IMPEDANCES,
    'impedance-rlc',
    'Series RLC',
    'A resistor, a coil and a capacitor in series. x is the frequency.',
    {
      formula: 'R + j*2*pi*x*L + 1/(j*2*pi*x*C)',
      domain: positive('R', 'L', 'C'),
      example: { L: 2, C: 0.2 },
      derived: { f_0: '1/(2*pi*sqrt(L*C))', Q: 'sqrt(L/C)/R' }
    }
  ),
  entry(
    IMPEDANCES,
    'impedance-randles',
    'Randles cell',
    'An electrode with charge transfer, a double layer and diffusion.',
    {
      formula: 'R_s + parallel(R_ct + A_W*sqrt(2/(j*2*pi*x)), 1/(j*2*pi*x*C_dl))',
      domain: positive('R_ct', 'A_W', 'C_dl'),
      example: { A_W: 0.1, C_dl: 0.3 },
      derived: { tau: 'R_ct*C_dl' }
    }
  ),
  {
    id: 'impedance-arcs',
    aliases: ['cole-cole'],
    title: 'Depressed arcs',
    group: IMPEDANCES,
    help: 'A resistor in series with arcs of R ∥ CPE, or Cole–Cole relaxations. n = 1 is an ideal capacitor.',
    describes: 'complex',
    order: { label: 'Arcs', initial: 1, least: 1, most: 4 },
    build: arcs
  }
]
