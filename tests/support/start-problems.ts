/**
 * Fits that must succeed with no start values. Each is stated in natural units and then moved to random scales:
 * a parameter's entry is [value, power of the x scale, power of the y scale], and `at` marks a position on the x
 * axis, which also takes the random offset.
 */
import { buildNode } from '@shared/formula/build'
import type { FitRequest } from '@shared/contract/request'
import { evaluate } from '@shared/formula/evaluate'
import { Graph } from '@shared/formula/graph'
import { parseFormula } from '@shared/formula/parse'
import { Random } from '@main/engine/random'

type Truth = Record<string, [value: number, xPower?: number | 'at', yPower?: number]>
interface Options {
  points?: number
  spacing?: 'log' | 'uneven'
  /** The model is the same after a shift of x, so the data may lie far from zero. */
  shifts?: boolean
  /** x has a fixed unit, such as radians or kelvin. */
  fixedX?: boolean
  fixedY?: boolean
  relativeNoise?: boolean
  noise?: number
}
type StartProblem = [name: string, formula: string, range: [number, number], truth: Truth, options?: Options]

const height = (value: number): Truth[string] => [value, 0, 1]
const gauss = (n: number | string) => `A${n}*exp(-(x - m${n})^2/(2*s${n}^2))`
const lorentz = (n: number) => `A${n}*g${n}^2/((x - m${n})^2 + g${n}^2)`

// prettier-ignore
export const START_PROBLEMS: StartProblem[] = [
  ['RC discharge', 'U*exp(-x/(1000*C)) + U0', [0, 5], { U: height(5), C: [0.0012, 1], U0: height(0.4) }],
  ['Newton cooling', 'Tr + (T0 - Tr)*exp(-k*x)', [0, 30], { Tr: height(21), T0: height(85), k: [0.09, -1] }],
  ['radioactive half-life', 'N*2^(-x/T) + B', [0, 60], { N: height(900), T: [11, 1], B: height(30) }],
  ['geometric growth', 'a*q^x', [0, 20], { a: height(2), q: [1.2] }, { fixedX: true }],
  ['parent and daughter', 'N*k1/(k2 - k1)*(exp(-k1*x) - exp(-k2*x))', [0, 20], { N: height(10), k1: [0.15, -1], k2: [1.1, -1] }],
  ['three lifetimes', 'A*exp(-x/t1) + B*exp(-x/t2) + C*exp(-x/t3)', [0.02, 200], { A: height(50), t1: [0.2, 1], B: height(10), t2: [3, 1], C: height(2), t3: [60, 1] }, { spacing: 'log', relativeNoise: true }],
  ['glassy relaxation', 'A*exp(-(x/tau)^beta) + c', [0.01, 100], { A: height(1), tau: [2, 1], beta: [0.55], c: height(0.1) }, { spacing: 'log' }],
  ['inversion recovery', 'abs(M*(1 - 2*exp(-x/T1)))', [0, 5], { M: height(3), T1: [0.9, 1] }],
  ['terminal velocity', 'v*tanh(g*x/v)', [0, 4], { v: height(6), g: [9.8, -1, 1] }],
  ['pendulum with offset', '2*pi*sqrt((x + r)/g)', [0.1, 1.5], { r: [0.04, 1], g: [9.81, 1, -2] }, { noise: 0.003 }],
  ['relativistic energy', 'sqrt((c*x)^2 + E0^2)', [0, 4], { c: [1, -1, 1], E0: height(0.9) }],
  ['Planck spectrum', 'A*x^3/(exp(x/T) - 1)', [0.1, 14], { A: [1, -3, 1], T: [1.1, 1] }],
  ['Planck in wavelength', 'A/(x^5*(exp(b/x) - 1))', [0.3, 6], { A: [100, 5, 1], b: [5, 1] }],
  ['Maxwell speeds', 'A*x^2*exp(-x^2/(2*a^2))', [0, 5], { A: [1, -2, 1], a: [1.1, 1] }],
  ['Fermi edge', '(a + b*x)/(exp((x - EF)/kT) + 1) + c', [-1, 1], { a: height(3), b: [-0.6, -1, 1], EF: [0.2, 1], kT: [0.04, 1], c: height(0.2) }],
  ['Richardson emission', 'A*x^2*exp(-W/x)', [1500, 2500], { A: [1, -2, 1], W: [52000, 1] }, { relativeNoise: true }],
  ['Shockley diode', 'Is*(exp(x/Ut) - 1)', [0.3, 0.7], { Is: height(1e-9), Ut: [0.045, 1] }, { relativeNoise: true }],
  ['thermistor', 'R0*exp(B*(1/x - 1/298.15))', [273, 373], { R0: height(10), B: [3900] }, { fixedX: true, relativeNoise: true }],
  ['Curie–Weiss law', 'C/(x - theta) + chi0', [60, 300], { C: [100, 1, 1], theta: [48, 1], chi0: height(0.3) }],
  ['critical exponent', 'M*(1 - x/Tc)^beta', [100, 290], { M: height(2), Tc: [293, 1], beta: [0.36] }, { noise: 0.004 }],
  ['Langevin magnetisation', 'Ms*(1/tanh(x/a) - a/x)', [-8, 8], { Ms: height(4), a: [0.9, 1] }, { points: 41 }],
  ['Einstein heat capacity', 'C*(T/x)^2*exp(T/x)/(exp(T/x) - 1)^2', [20, 600], { C: height(25), T: [240, 1] }],
  ['Lennard-Jones potential', '4*eps*((s/x)^12 - (s/x)^6)', [0.97, 2.5], { eps: height(1), s: [1, 1] }],
  ['Morse potential', 'D*(1 - exp(-a*(x - r0)))^2 + E0', [0.6, 4], { D: height(4.5), a: [1.9, -1], r0: [1.05, 1], E0: height(-4.5) }],
  ['beam waist', 'w0*sqrt(1 + ((x - z0)/zR)^2)', [0, 10], { w0: height(1), z0: [4.2, 'at'], zR: [1.3, 1] }, { shifts: true }],
  ['knife edge', 'P/2*erfc(sqrt(2)*(x - x0)/w) + B', [0, 10], { P: height(8), x0: [6.1, 'at'], w: [0.9, 1], B: height(0.1) }, { shifts: true }],
  ['Malus law', 'I0*cos((x - t0)*pi/180)^2 + B', [0, 360], { I0: height(5), t0: [38], B: height(0.3) }, { fixedX: true }],
  ['refraction', 'asin(sin(x)/n)', [0.05, 1.4], { n: [1.49] }, { fixedX: true, fixedY: true }],
  ['Sellmeier dispersion', 'sqrt(1 + B*x^2/(x^2 - C))', [0.25, 1.2], { B: [1.25], C: [0.011, 2] }, { fixedY: true, noise: 0.005 }],
  ['double slit', 'I0*sinc(a*(x - x0))^2*cos(d*(x - x0))^2 + B', [-5, 5], { I0: height(9), a: [1.1, -1], x0: [0.35, 1], d: [5.3, -1], B: height(0.2) }, { points: 200 }],
  ['Fabry–Pérot fringes', 'T/(1 + F*sin(k*x + phi)^2)', [0, 10], { T: height(1), F: [12], k: [1.3, -1], phi: [0.7] }, { points: 200 }],
  ['beats', 'A*sin(w1*x + p1) + B*sin(w2*x + p2)', [0, 30], { A: height(1), w1: [3, -1], p1: [0.4], B: height(0.7), w2: [3.5, -1], p2: [-2] }, { points: 200 }],
  ['chirp', 'A*sin(w*x + a*x^2 + phi)', [0, 10], { A: height(1), w: [2, -1], a: [0.15, -2], phi: [1] }, { points: 200 }],
  ['damped pendulum', 'A*exp(-g*x)*cos(sqrt(w0^2 - g^2)*x + phi) + c', [0, 20], { A: height(2), g: [0.15, -1], w0: [3.1, -1], phi: [0.8], c: height(0.5) }, { points: 150 }],
  ['Ramsey fringes', 'c + A*exp(-(x/T2)^2)*cos(2*pi*f*x)', [0, 10], { c: height(0.5), A: height(0.45), T2: [5, 1], f: [1.4, -1] }, { points: 120 }],
  ['Rabi line', 'A*W^2/(W^2 + (x - x0)^2)*sin(t*sqrt(W^2 + (x - x0)^2))^2', [-8, 8], { A: height(1), W: [1, 1], x0: [0.8, 'at'], t: [1.5, -1] }, { points: 150, shifts: true }],
  ['variable star', 'm + A*sin(2*pi*x/P + phi)', [0, 100], { m: height(12), A: height(0.4), P: [2.37, 1], phi: [2] }, { spacing: 'uneven', shifts: true }],
  ['tide with a harmonic', 'c + a1*sin(w*x) + b1*cos(w*x) + a2*sin(2*w*x) + b2*cos(2*w*x)', [0, 40], { c: height(3), a1: height(0.5), b1: height(0.3), a2: height(-1), b2: height(0.4), w: [0.9, -1] }, { points: 120 }],
  ['series RLC current', 'U/sqrt(1 + Q^2*(x/f0 - f0/x)^2)', [0.5, 2], { U: height(1), Q: [9], f0: [1.1, 1] }],
  ['series RLC from parts', '1/sqrt(R^2 + (x*L - 1/(x*C))^2)', [0.3, 3], { R: [0.2, 0, -1], L: [1, -1, -1], C: [0.8, -1, 1] }],
  ['driven amplitude', 'F/sqrt((w0^2 - x^2)^2 + (2*g*x)^2)', [0.2, 4], { F: [1, 2, 1], w0: [2, 1], g: [0.12, 1] }],
  ['phase of a resonance', 'atan2(g*x, w0^2 - x^2)', [0.2, 4], { g: [0.3, 1], w0: [1.8, 1] }, { fixedY: true }],
  ['low pass in decibels', 'G - 10*log10(1 + (x/fc)^2)', [0.01, 1000], { G: [6], fc: [3, 1] }, { spacing: 'log', fixedY: true }],
  ['Fano resonance', 'A*(q + (x - E0)/g)^2/(1 + ((x - E0)/g)^2) + B', [0, 10], { A: height(1), q: [1.8], E0: [5.6, 'at'], g: [0.35, 1], B: height(0.5) }, { shifts: true, points: 100 }],
  ['Breit–Wigner', 'k/((x^2 - M^2)^2 + M^2*G^2)', [85, 97], { k: [5e4, 4, 1], M: [91.2, 1], G: [2.5, 1] }],
  ['energy loss (Moyal)', 'A*exp(-((x - m)/s + exp(-(x - m)/s))/2)', [0, 20], { A: height(3), m: [4.5, 'at'], s: [0.9, 1] }, { shifts: true }],
  ['peak on a decay', `${gauss(1)} + B*exp(-x/l)`, [0, 10], { A1: height(1.2), m1: [6.3, 1], s1: [0.2, 1], B: height(9), l: [3, 1] }, { points: 150 }],
  ['three spectral lines', `${gauss(1)} + ${gauss(2)} + ${gauss(3)} + B`, [0, 10], { A1: height(5), m1: [2, 'at'], s1: [0.2, 1], A2: height(2), m2: [5.5, 'at'], s2: [0.35, 1], A3: height(3.5), m3: [6.6, 'at'], s3: [0.25, 1], B: height(1) }, { points: 200, shifts: true }],
  ['Mössbauer doublet', 'B - A/(1 + ((x - d - q)/g)^2) - A/(1 + ((x - d + q)/g)^2)', [-4, 4], { B: height(100), A: height(9), d: [0.4, 1], q: [0.9, 1], g: [0.18, 1] }, { points: 128 }],
  ['four Raman lines', `${[1, 2, 3, 4].map(lorentz).join(' + ')} + b0 + b1*x`, [0, 10], { A1: height(4), g1: [0.1, 1], m1: [1.5, 1], A2: height(2), g2: [0.2, 1], m2: [4, 1], A3: height(6), g3: [0.12, 1], m3: [4.8, 1], A4: height(1.5), g4: [0.25, 1], m4: [8, 1], b0: height(1), b1: [0.1, -1, 1] }, { points: 300 }],
  ['diffraction peak', 'A*(eta/(1 + ((x - m)/w)^2) + (1 - eta)*exp(-log(2)*((x - m)/w)^2)) + B', [0, 10], { A: height(7), eta: [0.4], m: [4.4, 'at'], w: [0.4, 1], B: height(0.5) }, { points: 120, shifts: true }],
  ['ESR derivative line', '-A*(x - B0)/(1 + ((x - B0)/w)^2)^2', [0, 10], { A: [2, -1, 1], B0: [5.7, 'at'], w: [0.5, 1] }, { shifts: true, points: 100 }],
  ['tailing chromatography peak', 'A*exp(s^2/(2*t^2) - (x - m)/t)*erfc((s/t - (x - m)/s)/sqrt(2))', [0, 10], { A: height(2), s: [0.3, 1], t: [1.1, 1], m: [3, 1] }, { points: 100 }],
  ['laser threshold', 'a*max(x - Ith, 0) + b', [0, 10], { a: [2, -1, 1], Ith: [3.7, 'at'], b: height(0.3) }, { shifts: true }],
  ['delayed response', 'A*step(x - t0)*(1 - exp(-abs(x - t0)/tau)) + c', [0, 10], { A: height(4), t0: [2.6, 'at'], tau: [1.4, 1], c: height(1) }, { shifts: true }],
  ['square pulse', 'A*step(x - a)*step(b - x) + c', [0, 10], { A: height(3), a: [2.2, 'at'], b: [6.1, 'at'], c: height(1) }, { shifts: true }],
  ['vapour pressure (Antoine)', '10^(A - B/(C + x))', [10, 100], { A: [8.07], B: [1730, 1], C: [233, 1] }, { relativeNoise: true, fixedY: true, noise: 0.003 }],
  ['viscosity (Vogel)', 'eta0*exp(B/(x - T0))', [220, 350], { eta0: height(1e-3), B: [900, 1], T0: [160, 1] }, { relativeNoise: true }],
  ['van der Waals isotherm', 'RT/(x - b) - a/x^2', [0.5, 6], { RT: [2.8, 1, 1], b: [0.333, 1], a: [3, 2, 1] }, { spacing: 'log', noise: 0.003 }],
  ['BET adsorption', 'V*c*x/((p0 - x)*(1 + (c - 1)*x/p0))', [0.02, 0.8], { V: height(2), c: [60], p0: [1, 1] }],
  ['titration', 'lo + (hi - lo)/(1 + 10^(n*(pKa - x)))', [2, 12], { lo: height(0.1), hi: height(0.9), n: [1], pKa: [7.2] }, { fixedX: true }],
  ['second-order reaction', 'c0/(1 + k*c0*x)', [0, 20], { c0: height(2), k: [0.3, -1, -1] }],
  ['crystallisation (Avrami)', 'A*(1 - exp(-k*x^n))', [0, 10], { A: height(1), k: [0.01, -3], n: [3] }],
  ['Butler–Volmer current', 'j0*(exp(a*x) - exp(-b*x))', [-3, 3], { j0: height(1), a: [1.1, -1], b: [0.8, -1] }],
  ['substrate inhibition', 'V*x/(Km + x + x^2/Ki)', [0.05, 200], { V: height(10), Km: [1.2, 1], Ki: [25, 1] }, { spacing: 'log' }],
  ['two binding sites', 'B1*x/(K1 + x) + B2*x/(K2 + x)', [0.01, 1000], { B1: height(3), K1: [0.2, 1], B2: height(5), K2: [60, 1] }, { spacing: 'log' }],
  ['tight binding', 'F*((P + x + Kd) - sqrt((P + x + Kd)^2 - 4*P*x))/(2*P)', [0, 10], { F: height(1), P: [3, 1], Kd: [0.3, 1] }],
  ['dose and response', 'lo + (hi - lo)/(1 + (EC50/x)^n)', [0.001, 1000], { lo: height(5), hi: height(95), EC50: [2.5, 1], n: [1.4] }, { spacing: 'log' }],
  ['Gompertz growth', 'K*exp(-b*exp(-r*x))', [0, 24], { K: height(2), b: [9], r: [0.35, -1] }],
  ['von Bertalanffy growth', 'L*(1 - exp(-k*(x - t0)))', [1, 15], { L: height(80), k: [0.25, -1], t0: [-0.6, 1] }],
  ['two growth phases', 'K1/(1 + exp(-r1*(x - t1))) + K2/(1 + exp(-r2*(x - t2)))', [0, 24], { K1: height(1), r1: [1.4, -1], t1: [5, 'at'], K2: height(0.7), r2: [0.9, -1], t2: [15, 'at'] }, { shifts: true }],
  ['fluorescence correlation', 'G/((1 + x/td)*sqrt(1 + x/(25*td))) + c', [0.001, 1000], { G: height(0.2), td: [0.4, 1], c: height(1) }, { spacing: 'log' }],
  ['worm-like chain', 'k*(1/(4*(1 - x/L)^2) - 1/4 + x/L)', [0.1, 9.2], { k: height(0.08), L: [10, 1] }],
  ['log-normal sizes', 'A/x*exp(-log(x/m)^2/(2*s^2))', [0.1, 20], { A: [5, 1, 1], m: [3, 1], s: [0.45] }],
  ['gamma variate bolus', 'A*x^a*exp(-x/b)', [0, 20], { A: [1, -2.5, 1], a: [2.5], b: [1.6, 1] }],
  ['allometry with offset', 'a*x^b + c', [0.1, 100], { a: [3, -0.75, 1], b: [0.75], c: height(8) }],
  ['muon spin rotation', 'N*exp(-x/tau)*(1 + a*cos(w*x + phi)) + B', [0, 10], { N: height(100), tau: [2.2, 1], a: [0.22], w: [8.5, -1], phi: [0.6], B: height(3) }, { points: 200, noise: 0.008 }],
  ['Kubo–Toyabe relaxation', 'A*(1/3 + 2/3*(1 - (D*x)^2)*exp(-(D*x)^2/2))*exp(-l*x)', [0, 12], { A: height(0.25), D: [0.5, -1], l: [0.04, -1] }],
  ['Woods–Saxon density with a dip', 'rho*(1 + w*(x/R)^2)/(1 + exp((x - R)/a))', [0, 10], { rho: height(0.16), w: [0.3], R: [6.4, 1], a: [0.54, 1] }],
  ['Debye dielectric loss', 'de*x*tau/(1 + (x*tau)^2) + s/x', [0.01, 1000], { de: height(70), tau: [0.08, -1], s: [0.3, 1, 1] }, { spacing: 'log' }],
  ['Varshni band gap', 'E0 - a*x^2/(x + b)', [5, 400], { E0: height(1.52), a: [5.4e-4, -1, 1], b: [204, 1] }, { noise: 0.005 }],
  ['Birch–Murnaghan pressure', '3*K/2*((V0/x)^(7/3) - (V0/x)^(5/3))*(1 + 3/4*(Kp - 4)*((V0/x)^(2/3) - 1))', [50, 74], { K: height(160), V0: [74.7, 1], Kp: [4.6] }, { noise: 0.003 }],
  ['Schottky anomaly', 'R*(D/x)^2/cosh(D/x)^2 + b*x^3', [0.3, 12], { R: height(8), D: [2.4, 1], b: [0.002, -3, 1] }],
  ['SQUID modulation', 'I0*abs(cos(pi*(x - x0)/P)) + c', [-3, 3], { I0: height(4), x0: [0.2, 1], P: [1.15, 1], c: height(0.7) }, { points: 150 }],
  ['Shubnikov–de Haas oscillation', 'A*exp(-D/x)*cos(2*pi*F/x + phi) + R', [2, 9], { A: height(3), D: [4, 1], F: [22, 1], phi: [0.9], R: height(10) }, { points: 250 }],
  ['avoided crossing', 'f0 + a*(x - x0)/2 + sqrt(a^2*(x - x0)^2/4 + g^2)', [0, 10], { f0: height(6), a: [0.4, -1, 1], x0: [5.8, 'at'], g: height(0.3) }, { shifts: true, noise: 0.005 }],
  ['photon antibunching', 'N*(1 - (1 + a)*exp(-abs(x - t0)/t1) + a*exp(-abs(x - t0)/t2))', [-50, 50], { N: height(1), a: [0.6], t0: [3.3, 'at'], t1: [2.5, 1], t2: [18, 1] }, { points: 200, shifts: true }],
  ['step response of a damped system', 'K*(1 - exp(-z*w*x)*sin(w*sqrt(1 - z^2)*x + acos(z))/sqrt(1 - z^2))', [0, 12], { K: height(2), z: [0.18], w: [2.2, -1] }, { points: 100 }],
  ['field of Helmholtz coils', 'B*((1 + ((x - z1)/R)^2)^(-3/2) + (1 + ((x - z2)/R)^2)^(-3/2))', [0, 30], { B: height(1), z1: [10, 'at'], R: [5, 1], z2: [19, 'at'] }, { shifts: true }],
  ['Paschen curve', 'B*x/(log(A*x) - 1.5)', [0.5, 40], { B: [365, -1, 1], A: [15, -1] }, { spacing: 'log', relativeNoise: true }],
  ['gravitational microlensing', 'F*(u^2 + ((x - t0)/tE)^2 + 2)/sqrt((u^2 + ((x - t0)/tE)^2)*(u^2 + ((x - t0)/tE)^2 + 4))', [0, 120], { F: height(1), u: [0.2], t0: [71, 'at'], tE: [17, 1] }, { points: 120, spacing: 'uneven', shifts: true }],
  ['Sérsic galaxy profile', 'I*exp(-(2*n - 1/3)*((x/Re)^(1/n) - 1))', [0.2, 30], { I: height(5), n: [2.6], Re: [6, 1] }, { spacing: 'log', relativeNoise: true }],
  ['scattering by spheres', 'I0*(3*(sin(x*R) - x*R*cos(x*R))/(x*R)^3)^2 + B', [0.02, 3], { I0: height(1000), R: [5, -1], B: height(0.05) }, { points: 150, relativeNoise: true, noise: 0.03 }],
  ['protein unfolding', '((an + bn*x) + (au + bu*x)*exp(m*(x - Cm)))/(1 + exp(m*(x - Cm)))', [0, 8], { an: height(10), bn: [-0.1, -1, 1], au: height(2), bu: [0.15, -1, 1], m: [2.6, -1], Cm: [4.3, 1] }],
  ['chevron plot', 'log(kf*exp(-mf*x) + ku*exp(mu*x))', [0, 8], { kf: [300], mf: [1.7, -1], ku: [0.002], mu: [0.9, -1] }, { fixedY: true }],
  ['bell-shaped pH profile', 'k/(1 + 10^(pK1 - x) + 10^(x - pK2))', [3, 11], { k: height(40), pK1: [5.6], pK2: [8.9] }, { fixedX: true }],
  ['Sips isotherm', 'q*(K*x)^n/(1 + (K*x)^n)', [0.01, 100], { q: height(3), K: [0.4, -1], n: [0.7] }, { spacing: 'log' }],
  ['Carreau viscosity', 'e1 + (e0 - e1)*(1 + (l*x)^2)^((n - 1)/2)', [0.001, 10000], { e1: height(0.02), e0: height(50), l: [3, -1], n: [0.35] }, { spacing: 'log', relativeNoise: true }],
  ['autocatalysis', '(a + b)/(1 + a/b*exp(-(a + b)*k*x))', [0, 20], { a: height(1), b: height(0.02), k: [0.5, -1, -1] }],
  ['oral dose with a lag', 'C*(exp(-ke*max(x - lag, 0)) - exp(-ka*max(x - lag, 0)))', [0, 24], { C: height(12), ke: [0.17, -1], lag: [1.3, 1], ka: [1.1, -1] }],
  ['photosynthesis with inhibition', 'P*(1 - exp(-a*x/P))*exp(-b*x/P) - R', [0, 2000], { P: height(12), a: [0.06, -1, 1], b: [0.004, -1, 1], R: height(1) }],
  ['thermal performance (Brière)', 'a*x*(x - T0)*sqrt(Tm - x)', [12, 37], { a: [2e-4, -2.5, 1], T0: [10, 1], Tm: [38, 1] }],
  ['Richards growth', 'K/(1 + nu*exp(-r*(x - tm)))^(1/nu)', [0, 30], { K: height(9), nu: [2.5], r: [0.7, -1], tm: [14, 'at'] }, { shifts: true }],
  ['orientation tuning', 'B + A*exp(kappa*(cos(2*(x - theta)) - 1))', [0, 6.28], { B: height(4), A: height(30), kappa: [3], theta: [2.1] }, { fixedX: true }]
]

/** One random instance: the request without start values, and the χ² of the true parameters. */
export function startInstance([, formula, [low, high], truth, options = {}]: StartProblem, seed: number) {
  const random = new Random(seed)
  const { points = 60, noise = 0.015 } = options
  const xScale = options.fixedX ? 1 : 10 ** (24 * random.uniform() - 12)
  const yScale = options.fixedY ? 1 : 10 ** (24 * random.uniform() - 12)
  const offset = options.shifts && random.uniform() < 0.6 ? (high - low) * 10 ** (5 * random.uniform()) : 0
  const values = new Map(
    Object.entries(truth).map(([name, [value, xPower = 0, yPower = 0]]) => [
      name,
      (xPower === 'at' ? (value + offset) * xScale : value * xScale ** xPower) * yScale ** yPower
    ])
  )
  const shares = Array.from({ length: points }, (_, i) =>
    options.spacing === 'uneven' ? random.uniform() : i / (points - 1)
  ).sort((a, b) => a - b)
  const x = shares.map(
    (t) => ((options.spacing === 'log' ? low * (high / low) ** t : low + (high - low) * t) + offset) * xScale
  )
  const root = buildNode(new Graph(), parseFormula(formula))
  const modelAt = (at: number): number => evaluate(root, (name) => values.get(name) ?? at)
  const exact = x.map((at) => modelAt(at) || 0)
  const sigma = exact.map(
    (y) => noise * (options.relativeNoise ? Math.abs(y) : Math.max(...exact) - Math.min(...exact))
  )
  const pulls = exact.map(() => random.normal())
  const y = exact.map((value, i) => value + sigma[i] * pulls[i])
  const request: FitRequest = {
    datasets: [{ data: { type: 'xy', x, y }, uncertainties: [{ value: sigma }], model: formula }]
  }
  return { request, x, sigma, values, modelAt, trueChi2: pulls.reduce((total, pull) => total + pull * pull, 0) }
}
