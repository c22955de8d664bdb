/** Model-written problems that were set down without sight of the search. Same notation as start-problems.ts. */
import type { START_PROBLEMS } from '../../support/start-problems'

const height = (value: number): [number, number, number] => [value, 0, 1]

// prettier-ignore
export const HELD_OUT_PROBLEMS: typeof START_PROBLEMS = [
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
