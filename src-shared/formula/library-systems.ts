/** The library's differential equations and reaction schemes. Each observes one state, which determines its parameters. */
import { type LibraryEntry, type ModelText, positive } from './library-entry'

interface SystemText extends Omit<ModelText, 'formula'> {
  lines: string[]
  aliases?: string[]
}

function entryIn(group: string): (id: string, title: string, help: string, text: SystemText) => LibraryEntry {
  return (id, title, help, { lines, aliases, ...rest }) => ({
    id,
    title,
    group,
    help,
    aliases,
    isSystem: true,
    build: () => ({ formula: lines.join('\n'), ...rest })
  })
}

const scheme = entryIn('Reaction schemes')
const equation = entryIn('Differential equations')

export const SYSTEM_LIBRARY: readonly LibraryEntry[] = [
  scheme('consecutive-reactions', 'Consecutive reactions', 'The intermediate B. Fix A0, or k1 and k2 can swap.', {
    lines: ['A -> B -> C : k1, k2', 'A(0) = A0', 'B'],
    aliases: ['consecutive'],
    domain: positive('k1', 'k2', 'A0'),
    example: { k1: 14, k2: 3 },
    derived: { t_max: 'log(k1/k2)/(k1 - k2)' }
  }),
  scheme('reversible-reaction', 'Reversible reaction', 'A falls from A0 to its equilibrium with B.', {
    lines: ['A <-> B : k_f, k_r', 'A(0) = A0', 'A'],
    aliases: ['reversible'],
    domain: positive('k_f', 'k_r', 'A0'),
    example: { k_f: 4, k_r: 1.5 },
    derived: { K: 'k_f/k_r', tau: '1/(k_f + k_r)' }
  }),
  scheme('binding', 'Binding', 'The complex of two partners that both start at c0.', {
    lines: ['R + L <-> RL : k_on, k_off', 'R(0) = c0; L(0) = c0', 'RL'],
    domain: positive('k_on', 'k_off', 'c0'),
    example: { k_on: 12, k_off: 0.8 },
    derived: { K_d: 'k_off/k_on' }
  }),
  scheme('enzyme-mechanism', 'Enzyme mechanism', 'The product over time. Fix E0 where you know it.', {
    lines: ['E + S <-> ES : k_on, k_off', 'ES -> E + P : k_cat', 'E(0) = E0; S(0) = S0', 'P'],
    aliases: ['enzyme'],
    domain: positive('k_on', 'k_off', 'k_cat', 'E0', 'S0'),
    example: { k_on: 40, k_off: 4, k_cat: 9, E0: 0.3, S0: 1 },
    derived: { K_m: '(k_off + k_cat)/k_on', V_max: 'k_cat*E0' }
  }),
  scheme('one-compartment', 'One compartment', 'A drug in plasma after an oral dose.', {
    lines: ['gut -> plasma : k_a', 'plasma -> 0 : k_e', 'gut(0) = C0', 'plasma'],
    domain: positive('k_a', 'k_e', 'C0'),
    example: { k_a: 25, k_e: 2.5 },
    derived: { AUC: 'C0/k_e', t_max: 'log(k_a/k_e)/(k_a - k_e)' }
  }),
  scheme('two-compartments', 'Two compartments', 'An injected drug that passes into tissue.', {
    lines: ['plasma <-> tissue : k12, k21', 'plasma -> 0 : k10', 'plasma(0) = C0', 'plasma'],
    aliases: ['two-compartment'],
    domain: positive('k12', 'k21', 'k10', 'C0'),
    example: { k12: 7, k21: 6, k10: 3.5 },
    derived: { AUC: 'C0/k10' }
  }),
  equation('sir', 'Epidemic (SIR)', 'The number infected in a population of N.', {
    lines: ["S' = -beta*S*I/N", "I' = beta*S*I/N - gamma*I", 'S(0) = N - I0; I(0) = I0', 'I'],
    aliases: ['epidemic'],
    domain: positive('beta', 'gamma', 'N', 'I0'),
    example: { beta: 22, gamma: 5, N: 1000, I0: 5 },
    derived: { R_0: 'beta/gamma' }
  }),
  equation('predator-prey', 'Predator and prey', 'The prey N. P is in units of the predators’ mean.', {
    lines: ["N' = r*N*(1 - P)", "P' = m*P*(N/N_mean - 1)", 'N(0) = N0; P(0) = P0', 'N'],
    aliases: ['lotka-volterra'],
    domain: positive('r', 'm', 'N_mean', 'N0', 'P0'),
    example: { r: 20, m: 14, N_mean: 30, N0: 20, P0: 0.3 },
    derived: { T_0: '2*pi/sqrt(r*m)' }
  }),
  equation('pendulum', 'Pendulum', 'The angle in radians, however wide it swings.', {
    lines: ["phi'' = -omega^2*sin(phi) - gamma*phi'", "phi(0) = phi0; phi'(0) = v0", 'phi'],
    domain: positive('omega', 'gamma'),
    example: { omega: 24, gamma: 2, phi0: 1.9, v0: 2 },
    derived: { T_0: '2*pi/omega', Q: 'omega/gamma' }
  }),
  equation('fall-with-drag', 'Fall with drag', 'The position of a body that is let go at s0.', {
    lines: ["s'' = g - k*s'*abs(s')", "s(0) = s0; s'(0) = 0", 's'],
    aliases: ['drag'],
    domain: positive('k'),
    example: { g: 9.81, k: 0.8, s0: 0.2 },
    derived: { v_terminal: 'sqrt(abs(g)/k)' }
  }),
  equation('heater', 'Cooling with a heater', 'Newton’s cooling, with heating until t_off.', {
    lines: ["T' = q*(x < t_off) - (T - T_a)/tau", 'T(0) = T_a', 'T'],
    aliases: ['newton-cooling'],
    domain: positive('tau'),
    example: { q: 60, t_off: 0.42, T_a: 20, tau: 0.2 },
    derived: { rise: 'q*tau' }
  })
]
