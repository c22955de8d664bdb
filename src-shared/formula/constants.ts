/** Physical constants in SI units, from CODATA 2022. */
export interface Constant {
  value: number
  unit: string
  latex: string
  help: string
  /** As in scipy.constants. */
  aliases?: readonly string[]
}

const H = 6.62607015e-34
const CHARGE = 1.602176634e-19
const BOLTZMANN = 1.380649e-23
const AVOGADRO = 6.02214076e23
const LIGHT = 299792458
const STEFAN = (2 * Math.PI ** 5 * BOLTZMANN ** 4) / (15 * H ** 3 * LIGHT ** 2)

export const CONSTANTS = {
  c: { value: LIGHT, unit: 'm/s', latex: 'c', help: 'The speed of light', aliases: ['speed_of_light'] },
  h: { value: H, unit: 'J s', latex: 'h', help: "Planck's constant", aliases: ['Planck'] },
  hbar: { value: H / (2 * Math.PI), unit: 'J s', latex: '\\hbar', help: "Planck's constant over 2π" },
  e: { value: CHARGE, unit: 'C', latex: 'e', help: 'The elementary charge', aliases: ['elementary_charge'] },
  eV: { value: CHARGE, unit: 'J/eV', latex: '\\mathrm{eV}', help: 'One electronvolt', aliases: ['electron_volt'] },
  kB: {
    value: BOLTZMANN,
    unit: 'J/K',
    latex: 'k_{\\mathrm{B}}',
    help: "Boltzmann's constant",
    aliases: ['k', 'Boltzmann', 'k_B']
  },
  NA: {
    value: AVOGADRO,
    unit: '1/mol',
    latex: 'N_{\\mathrm{A}}',
    help: "Avogadro's constant",
    aliases: ['N_A', 'Avogadro']
  },
  R: {
    value: AVOGADRO * BOLTZMANN,
    unit: 'J/(mol K)',
    latex: 'R',
    help: 'The gas constant',
    aliases: ['gas_constant']
  },
  F: { value: AVOGADRO * CHARGE, unit: 'C/mol', latex: 'F', help: "Faraday's constant" },
  G: {
    value: 6.6743e-11,
    unit: 'm³/(kg s²)',
    latex: 'G',
    help: 'The constant of gravitation',
    aliases: ['gravitational_constant']
  },
  g0: { value: 9.80665, unit: 'm/s²', latex: 'g_0', help: 'Standard gravity', aliases: ['g'] },
  me: {
    value: 9.1093837139e-31,
    unit: 'kg',
    latex: 'm_{\\mathrm{e}}',
    help: 'The mass of the electron',
    aliases: ['m_e', 'electron_mass']
  },
  mp: {
    value: 1.67262192595e-27,
    unit: 'kg',
    latex: 'm_{\\mathrm{p}}',
    help: 'The mass of the proton',
    aliases: ['m_p', 'proton_mass']
  },
  mn: {
    value: 1.67492750056e-27,
    unit: 'kg',
    latex: 'm_{\\mathrm{n}}',
    help: 'The mass of the neutron',
    aliases: ['m_n', 'neutron_mass']
  },
  u: {
    value: 1.66053906892e-27,
    unit: 'kg',
    latex: 'm_{\\mathrm{u}}',
    help: 'The atomic mass constant',
    aliases: ['m_u', 'atomic_mass']
  },
  eps0: {
    value: 8.8541878188e-12,
    unit: 'F/m',
    latex: '\\varepsilon_0',
    help: 'The permittivity of the vacuum',
    aliases: ['epsilon_0']
  },
  mu0: {
    value: 1.25663706127e-6,
    unit: 'N/A²',
    latex: '\\mu_0',
    help: 'The permeability of the vacuum',
    aliases: ['mu_0']
  },
  muB: {
    value: 9.2740100657e-24,
    unit: 'J/T',
    latex: '\\mu_{\\mathrm{B}}',
    help: 'The Bohr magneton',
    aliases: ['mu_B']
  },
  muN: {
    value: 5.0507837393e-27,
    unit: 'J/T',
    latex: '\\mu_{\\mathrm{N}}',
    help: 'The nuclear magneton',
    aliases: ['mu_N']
  },
  sigma: {
    value: STEFAN,
    unit: 'W/(m² K⁴)',
    latex: '\\sigma',
    help: 'The Stefan–Boltzmann constant',
    aliases: ['Stefan_Boltzmann']
  },
  Wien: { value: 2.897771955185172e-3, unit: 'm K', latex: 'b', help: "Wien's displacement constant" },
  alpha: {
    value: 7.2973525643e-3,
    unit: '',
    latex: '\\alpha',
    help: 'The fine-structure constant',
    aliases: ['fine_structure']
  },
  Rydberg: { value: 10973731.568157, unit: '1/m', latex: 'R_\\infty', help: 'The Rydberg constant' },
  a0: { value: 5.29177210544e-11, unit: 'm', latex: 'a_0', help: 'The Bohr radius' },
  zero_Celsius: { value: 273.15, unit: 'K', latex: 'T_{\\mathrm{ice}}', help: '0 °C' }
} satisfies Record<string, Constant>

export type ConstantName = keyof typeof CONSTANTS

/** By every spelling. */
export const CONSTANT_NAMES = new Map(
  (Object.entries(CONSTANTS) as [ConstantName, Constant][]).flatMap(([name, { aliases = [] }]) =>
    [name, ...aliases].map((text) => [text, name] as const)
  )
)
