import { COMPLEX_LIBRARY } from './library-complex'
import { type Background, type Domain, type LibraryEntry, type ModelText, positive } from './library-entry'
import { SYSTEM_LIBRARY } from './library-systems'

type Details = Partial<Omit<LibraryEntry, 'build'>> & Omit<ModelText, 'formula'>

const range = (length: number): number[] => Array.from({ length }, (_, i) => i)
const FWHM_PER_SIGMA = '2*sqrt(2*log(2))'

const SHARE: Domain = { min: 0, max: 1 }
const PEAK_DOMAIN = { ...positive('sigma#', 'w#'), 'eta#': SHARE }

function fixed(
  group: string
): (id: string, title: string, formula: string, help: string, details?: Details) => LibraryEntry {
  return (id, title, formula, help, { derived, domain, example, units, ...rest } = {}) => ({
    id,
    title,
    group,
    help,
    ...rest,
    build: () => ({ formula, derived, domain, example, units })
  })
}

const BACKGROUND_TERMS: Record<Background, string[]> = {
  none: [],
  constant: ['B'],
  linear: ['B0', 'B1*x'],
  quadratic: ['B0', 'B1*x', 'B2*x^2'],
  exponential: ['B*exp(-k*x)']
}

/** In `shape` and `derived`, # stands for the peak's number. */
function peaks(
  id: string,
  title: string,
  help: string,
  shape: string,
  derived: Record<string, string>,
  aliases: string[]
): LibraryEntry {
  return {
    id,
    title,
    help,
    aliases,
    group: 'Peaks',
    hasBackground: true,
    order: { label: 'Peaks', initial: 1, least: 1, most: 12 },
    build(order, background) {
      const each = <T>(make: (numbered: (text: string) => string, n: number) => T[]): T[] =>
        range(order).flatMap((n) => make((text) => text.replaceAll('#', order > 1 ? String(n + 1) : ''), n))
      const example = (n: number): Record<string, number> => ({
        'mu#': (n + 0.5) / order,
        'sigma#': 0.1 / order,
        'w#': 0.2 / order,
        'eta#': 0.5
      })
      return {
        formula: [...each((numbered) => [numbered(shape)]), ...BACKGROUND_TERMS[background]].join(' + '),
        derived: Object.fromEntries(each((numbered) => Object.entries(derived).map((entry) => entry.map(numbered)))),
        domain: Object.fromEntries(
          each((numbered) =>
            Object.entries(PEAK_DOMAIN)
              .filter(([name]) => shape.includes(name))
              .map(([name, domain]) => [numbered(name), domain])
          )
        ),
        example: Object.fromEntries(
          each((numbered, n) => Object.entries(example(n)).map(([name, value]) => [numbered(name), value]))
        )
      }
    }
  }
}

const normalDensity = (n: string): string => `exp(-(x - mu${n})^2/(2*sigma${n}^2))/(sigma${n}*sqrt(2*pi))`
const [basic, growth, wave, saturating, density, surface] = [
  'Basic',
  'Growth and decay',
  'Oscillation',
  'Steps and saturation',
  'Densities',
  'Two variables'
].map(fixed)
const halfLife = (tau: string): string => `${tau}*log(2)`
const resonance = { domain: positive('b', 'c'), example: { b: 0.25, c: 0.01 } }

export const LIBRARY: readonly LibraryEntry[] = [
  basic('proportional', 'Proportional', 'a*x', 'A straight line through the origin.'),
  basic('line', 'Line', 'a*x + b', 'A straight line with slope a and intercept b.', {
    aliases: ['linear'],
    derived: { x_0: '-b/a' }
  }),
  {
    id: 'polynomial',
    title: 'Polynomial',
    group: 'Basic',
    help: 'A sum of powers of x up to the chosen degree.',
    aliases: ['poly'],
    order: { label: 'Degree', initial: 2, least: 0, most: 20 },
    build: (degree): ModelText => ({
      formula: range(degree + 1)
        .map((n) => (n === 0 ? 'c0' : n === 1 ? 'c1*x' : `c${n}*x^${n}`))
        .join(' + '),
      derived: degree === 2 ? { x_vertex: '-c1/(2*c2)' } : undefined,
      example: { c1: -0.8 }
    })
  },
  basic('power-law', 'Power law', 'a*x^n', 'A straight line of slope n on log–log axes.', {
    aliases: ['power'],
    example: { n: 2.5 }
  }),
  basic('logarithm', 'Logarithm', 'a*log(x) + b', 'Rises by a each time x grows by the factor e.', {
    aliases: ['log'],
    derived: { perDecade: 'a*log(10)' }
  }),
  basic('inverse', 'Inverse, 1/x', 'a/x + b', 'Inverse proportion with an offset, as for pressure against volume.', {
    aliases: ['reciprocal']
  }),
  basic('inverse-square', 'Inverse square, 1/x²', 'a/x^2 + b', 'The intensity of a point source over a background b.'),
  basic('sinh', 'Hyperbolic sine', 'a*sinh(k*x)', 'Linear near zero and exponential far from it.', {
    domain: positive('k'),
    example: { k: 3 }
  }),
  basic('cosh', 'Hyperbolic cosine', 'a*cosh(k*(x - x0)) + c', 'The shape of a hanging chain, lowest at x0.', {
    aliases: ['catenary'],
    domain: positive('k'),
    example: { k: 5, x0: 0.5 },
    derived: { minimum: 'a + c' }
  }),
  basic('tan', 'Tangent', 'a*tan(k*x)', 'As for a tangent galvanometer; x in radians when k is 1.', {
    domain: positive('k'),
    example: { k: 1.35 }
  }),

  growth('exponential', 'Exponential', 'b*exp(a*x)', 'Growth for a > 0 and decay for a < 0, from b at x = 0.', {
    aliases: ['exp'],
    example: { a: 3 },
    derived: { tau: '1/abs(a)', t_2: 'log(2)/abs(a)' }
  }),
  growth('decay', 'Decay with offset', 'A*exp(-x/tau) + c', 'Relaxation towards c with the time constant tau.', {
    aliases: ['exponential-decay'],
    domain: positive('tau'),
    example: { tau: 0.25 },
    derived: { t_half: halfLife('tau') }
  }),
  growth('growth', 'Growth with offset', 'A*exp(x/tau) + c', 'Growth away from c, by the factor e in the time tau.', {
    aliases: ['exponential-growth'],
    domain: positive('tau'),
    example: { tau: 0.3 },
    derived: { t_2: 'tau*log(2)' }
  }),
  growth(
    'saturation',
    'Saturation',
    'A*(1 - exp(-x/tau))',
    'A rise from zero towards A, as when a capacitor charges.',
    { domain: positive('tau'), example: { tau: 0.25 }, derived: { t_half: halfLife('tau') } }
  ),
  growth(
    'double-exponential',
    'Double exponential',
    'A1*exp(-x/tau1) + A2*exp(-x/tau2)',
    'A fast and a slow decay together.',
    {
      domain: positive('tau1', 'tau2'),
      example: { tau1: 0.05, tau2: 0.7 },
      derived: { t_half1: halfLife('tau1'), t_half2: halfLife('tau2') }
    }
  ),
  growth(
    'stretched-exponential',
    'Stretched exponential',
    'A*exp(-(x/tau)^beta)',
    'Relaxation with a spread of time constants; beta = 1 is a plain decay.',
    {
      domain: positive('tau', 'beta'),
      example: { tau: 0.2, beta: 0.5 },
      derived: { tau_mean: 'tau*gamma(1 + 1/beta)' }
    }
  ),
  growth(
    'arrhenius',
    'Arrhenius',
    'A*exp(-Ea/(8.314462618*x))',
    'A rate against the temperature in kelvin; Ea in J/mol.',
    { example: { Ea: 20 }, derived: { Ea_eV: 'Ea/96485.33212' }, units: { Ea: 'J/mol', Ea_eV: 'eV' } }
  ),
  growth(
    'arrhenius-rate',
    'Arrhenius rate',
    'A*exp(-1000*E_a/(const.R*x))',
    'A rate against the temperature in kelvin; E_a in kJ/mol.',
    { example: { E_a: 0.02 }, units: { E_a: 'kJ/mol' } }
  ),
  growth(
    'arrhenius-time',
    'Arrhenius time',
    'tau_0*exp(1000*E_a/(const.R*x))',
    'A lifetime or time constant, which is one over a rate, against kelvin; E_a in kJ/mol.',
    { example: { E_a: 0.001 }, units: { E_a: 'kJ/mol' } }
  ),

  wave('sine', 'Sine', 'A*sin(2*pi*f*x + phi) + c', 'An oscillation of frequency f about c.', {
    aliases: ['sin'],
    domain: positive('A', 'f'),
    example: { f: 2, phi: 0 },
    derived: { T: '1/f', omega: '2*pi*f' }
  }),
  wave(
    'damped-oscillation',
    'Damped oscillation',
    'A*exp(-x/tau)*cos(2*pi*f*x + phi) + c',
    'An oscillation whose amplitude falls by e in the time tau.',
    {
      aliases: ['damped-sine', 'ringdown'],
      domain: positive('A', 'tau', 'f'),
      example: { f: 3.5, tau: 0.4, phi: 0 },
      derived: { T: '1/f', Q: 'pi*f*tau' }
    }
  ),
  wave(
    'velocity-resonance',
    'Resonance of velocity',
    'a*x/sqrt((x^2 - b)^2 + c*x^2)',
    'The velocity or current of a driven oscillator against its frequency.',
    { ...resonance, aliases: ['resonance'], derived: { x_0: 'sqrt(b)', Q: 'sqrt(b/c)', bandwidth: 'sqrt(c)' } }
  ),
  wave(
    'amplitude-resonance',
    'Resonance of amplitude',
    'a/sqrt((x^2 - b)^2 + c*x^2)',
    'The displacement or charge of a driven oscillator against its frequency.',
    { ...resonance, derived: { x_0: 'sqrt(b)', Q: 'sqrt(b/c)' } }
  ),
  wave('low-pass', 'Low pass', 'A/sqrt(1 + (x/f_c)^2)', 'The gain of a first-order filter that falls by 3 dB at f_c.', {
    domain: positive('f_c'),
    example: { f_c: 0.2 },
    derived: { tau: '1/(2*pi*f_c)' }
  }),
  wave(
    'high-pass',
    'High pass',
    'A*x/sqrt(f_c^2 + x^2)',
    'The gain of a first-order filter that is 3 dB short of A at f_c.',
    { domain: positive('f_c'), example: { f_c: 0.2 }, derived: { tau: '1/(2*pi*f_c)' } }
  ),
  wave(
    'single-slit',
    'Single slit',
    'I0*sinc(k*(x - x0))^2 + B',
    'The diffraction pattern of one slit, centred on x0.',
    {
      domain: positive('k'),
      example: { k: 18, x0: 0.5 },
      derived: { firstMinimum: 'pi/abs(k)', FWHM: '2.783114757/abs(k)' }
    }
  ),

  peaks(
    'gaussian',
    'Gaussian',
    'Peaks of height A, centre mu and standard deviation sigma.',
    'A#*exp(-(x - mu#)^2/(2*sigma#^2))',
    { 'FWHM#': `${FWHM_PER_SIGMA}*abs(sigma#)`, 'area#': 'A#*abs(sigma#)*sqrt(2*pi)' },
    ['gauss']
  ),
  peaks(
    'lorentzian',
    'Lorentzian',
    'Peaks of height A, centre mu and full width w at half maximum.',
    'A#/(1 + (2*(x - mu#)/w#)^2)',
    { 'FWHM#': 'abs(w#)', 'area#': 'pi*A#*abs(w#)/2', 'Q#': 'abs(mu#/w#)' },
    ['lorentz']
  ),
  peaks(
    'pseudo-voigt',
    'Pseudo-Voigt',
    'Peaks that are Lorentzian by the share eta and otherwise Gaussian, of full width w.',
    'A#*(eta#/(1 + (2*(x - mu#)/w#)^2) + (1 - eta#)*exp(-log(2)*(2*(x - mu#)/w#)^2))',
    { 'FWHM#': 'abs(w#)', 'area#': 'A#*abs(w#)/2*(eta#*pi + (1 - eta#)*sqrt(pi/log(2)))' },
    []
  ),

  saturating(
    'logistic',
    'Logistic',
    'K/(1 + exp(-r*(x - x0)))',
    'Growth at the rate r up to the capacity K, half reached at x0.',
    { aliases: ['sigmoid'], example: { r: 12, x0: 0.5 }, derived: { t_2: 'log(2)/abs(r)', maxSlope: 'K*r/4' } }
  ),
  saturating('hill', 'Hill', 'Vmax*x^n/(K^n + x^n)', 'Cooperative binding, half saturated at K.', {
    domain: positive('K'),
    example: { K: 0.4, n: 4 },
    derived: { EC90: 'K*9^(1/n)' }
  }),
  saturating(
    'dose-response',
    'Dose–response',
    'top + (bottom - top)/(1 + (x/EC50)^h)',
    'The four-parameter logistic (4PL), half-way up at the EC50, with the Hill slope h. A dose may be 0.',
    {
      aliases: ['ec50', '4pl'],
      domain: positive('EC50', 'h'),
      example: { bottom: 0.2, EC50: 0.4, h: 4 }
    }
  ),
  saturating(
    'inhibition',
    'Inhibition',
    'bottom + (top - bottom)/(1 + (x/IC50)^h)',
    'The four-parameter logistic (4PL), a dose–response curve half-way down at the IC50, with the Hill slope h. A dose may be 0.',
    { aliases: ['ic50'], domain: positive('IC50', 'h'), example: { bottom: 0.2, IC50: 0.4, h: 4 } }
  ),
  saturating(
    'log-dose-response',
    'Log dose–response',
    'bottom + (top - bottom)/(1 + 10^(h*(logEC50 - x)))',
    'The four-parameter logistic (4PL) where x is log₁₀ of the dose. With h below 0 it falls, and EC50 is the IC50.',
    { example: { bottom: 0.2, logEC50: 0.5, h: 5 }, derived: { EC50: '10^logEC50' } }
  ),
  saturating(
    'michaelis-menten',
    'Michaelis–Menten',
    'Vmax*x/(Km + x)',
    "An enzyme's rate against the substrate concentration.",
    { domain: positive('Km'), example: { Km: 0.15 }, derived: { efficiency: 'Vmax/Km' } }
  ),
  saturating(
    'first-order',
    'First-order kinetics',
    'A*(1 - exp(-k*x))',
    'The product of a first-order reaction with the rate constant k.',
    {
      aliases: ['first-order-kinetics'],
      domain: positive('k'),
      example: { k: 4 },
      derived: { t_half: 'log(2)/k', kA: 'k*A' }
    }
  ),
  saturating(
    'erf-step',
    'Error-function step',
    'A/2*(1 + erf((x - x0)/(sqrt(2)*sigma))) + c',
    'A step of height A blurred by a Gaussian, as in a knife-edge scan.',
    {
      aliases: ['erf', 'step'],
      domain: positive('sigma'),
      example: { x0: 0.5, sigma: 0.08 },
      derived: { FWHM: `${FWHM_PER_SIGMA}*abs(sigma)`, rise10to90: '2.563103131*abs(sigma)' }
    }
  ),
  saturating(
    'square-pulse',
    'Square pulse',
    'A*step(x - x1)*step(x2 - x) + c',
    'A level A above c between the sharp edges x1 and x2.',
    { aliases: ['pulse'], example: { x1: 0.3, x2: 0.7 }, derived: { width: 'x2 - x1', area: 'A*(x2 - x1)' } }
  ),

  ...SYSTEM_LIBRARY,

  density(
    'normal-density',
    'Normal density',
    normalDensity(''),
    'Values scattered about mu with the standard deviation sigma.',
    {
      describes: 'density',
      aliases: ['normal'],
      domain: positive('sigma'),
      example: { mu: 0.5, sigma: 0.14 },
      derived: { FWHM: `${FWHM_PER_SIGMA}*sigma` }
    }
  ),
  density('exponential-density', 'Exponential density', 'exp(-x/tau)/tau', 'Waiting times from 0 with the mean tau.', {
    describes: 'density',
    domain: positive('tau'),
    example: { tau: 0.25 },
    derived: { t_half: halfLife('tau') }
  }),
  {
    id: 'gaussian-mixture',
    title: 'Gaussian mixture',
    group: 'Densities',
    describes: 'density',
    aliases: ['mixture'],
    help: 'Several normal populations with the shares f; the last takes the rest.',
    order: { label: 'Components', initial: 2, least: 2, most: 6 },
    build(order) {
      const shares = range(order - 1).map((n) => `f${n + 1}`)
      const rest = ['1', ...shares].join(' - ')
      return {
        formula: [...shares, `(${rest})`].map((share, n) => `${share}*${normalDensity(String(n + 1))}`).join(' + '),
        derived: { [`f${order}`]: rest },
        domain: {
          ...positive(...range(order).map((n) => `sigma${n + 1}`)),
          ...Object.fromEntries(shares.map((share) => [share, SHARE]))
        },
        example: Object.fromEntries(
          range(order).flatMap((n) => [
            [`f${n + 1}`, 0.8 / order],
            [`mu${n + 1}`, (n + 0.5) / order],
            [`sigma${n + 1}`, 0.18 / order]
          ])
        )
      }
    }
  },

  surface('plane', 'Plane', 'a*x + b*y + c', 'A flat surface over the variables x and y.', { describes: 'surface' }),
  surface(
    'gaussian-2d',
    'Gaussian in two variables',
    'A*exp(-(x - x0)^2/(2*sigma_x^2) - (y - y0)^2/(2*sigma_y^2)) + B',
    'A spot centred on (x0, y0), as of a laser beam.',
    {
      describes: 'surface',
      domain: positive('sigma_x', 'sigma_y'),
      example: { x0: 0.5, sigma_x: 0.15 },
      derived: {
        FWHM_x: `${FWHM_PER_SIGMA}*abs(sigma_x)`,
        FWHM_y: `${FWHM_PER_SIGMA}*abs(sigma_y)`,
        volume: '2*pi*A*abs(sigma_x*sigma_y)'
      }
    }
  ),
  ...COMPLEX_LIBRARY
]
