/** Functions of other programs that are a formula in ours. */

/** A signature such as "x, loc=0, scale=1", and the formula. */
export type Foreign = readonly [signature: string, formula: string]

const Z = '(x - loc)/scale'
const PLACED = 'loc=0, scale=1'
const BELL = (mean: string, sigma: string): string => `exp(-((x - ${mean})/${sigma})^2/2)`
const NORMAL = (mean: string, sigma: string): string => `${BELL(mean, sigma)}/(${sigma}*sqrt(2*pi))`
/** A density of scipy.stats that starts at `loc`. */
const fromLoc = (density: string): string => `if(x >= loc, ${density}, 0)`
/** By its logarithm, since the power overflows for a large shape. */
const GAMMA = (shape: string, scale: string): string =>
  `if(x > loc, exp((${shape} - 1)*log((x - loc)/${scale}) - (x - loc)/${scale} - lgamma(${shape})), x == loc and ${shape} == 1)/${scale}`

/** By the name in small letters, without the prefix of its module. */
export const FOREIGN = new Map<string, Foreign>(
  Object.entries({
    pi: ['', 'pi'],
    twopi: ['', '2*pi'],
    nthroot: ['u, n', 'if(mod(n, 2) == 1, sign(u)*abs(u)^(1/n), u^(1/n))'],
    cosec: ['u', 'csc(u)'],
    cotan: ['u', 'cot(u)'],
    pow: ['u, v', 'u^v'],
    power: ['u, v', 'u^v'],
    square: ['u', 'u^2'],
    sqr: ['u', 'u^2'],
    sq: ['u', 'u^2'],
    exp10: ['u', '10^u'],
    radians: ['u', 'u*pi/180'],
    deg2rad: ['u', 'u*pi/180'],
    degrees: ['u', 'u*180/pi'],
    rad2deg: ['u', 'u*180/pi'],
    sind: ['u', 'sin(u*pi/180)'],
    cosd: ['u', 'cos(u*pi/180)'],
    tand: ['u', 'tan(u*pi/180)'],
    ones_like: ['u', '1'],
    zeros_like: ['u', '0'],
    clip: ['u, a_min, a_max', 'min(max(u, a_min), a_max)'],
    heaviside: ['u, at_zero=0.5', 'if(u == 0, at_zero, step(u))'],
    logical_and: ['u, v', '(u != 0) and (v != 0)'],
    logical_or: ['u, v', '(u != 0) or (v != 0)'],
    factorial: ['n', 'gamma(n + 1)'],
    fact: ['n', 'gamma(n + 1)'],
    expit: ['u', '1/(1 + exp(-u))'],
    logit: ['u', 'log(u/(1 - u))'],
    gammaincc: ['a, u', '1 - gammainc(a, u)'],
    j0: ['u', 'besselj(0, u)'],
    j1: ['u', 'besselj(1, u)'],
    y0: ['u', 'bessely(0, u)'],
    y1: ['u', 'bessely(1, u)'],
    i0: ['u', 'besseli(0, u)'],
    i1: ['u', 'besseli(1, u)'],
    k0: ['u', 'besselk(0, u)'],
    k1: ['u', 'besselk(1, u)'],
    besselj0: ['u', 'besselj(0, u)'],
    besselj1: ['u', 'besselj(1, u)'],
    besseli0: ['u', 'besseli(0, u)'],
    besseli1: ['u', 'besseli(1, u)'],
    besselk0: ['u', 'besselk(0, u)'],
    besselk1: ['u', 'besselk(1, u)'],
    i0e: ['u', 'besseli(0, u)*exp(-abs(u))'],
    i1e: ['u', 'besseli(1, u)*exp(-abs(u))'],
    spherical_jn: ['n, u', 'sqrt(pi/(2*u))*besselj(n + 0.5, u)'],
    besj0: ['u', 'besselj(0, u)'],
    besj1: ['u', 'besselj(1, u)'],
    'norm.pdf': [`x, ${PLACED}`, NORMAL('loc', 'scale')],
    'norm.cdf': [`x, ${PLACED}`, `normcdf(${Z})`],
    'norm.sf': [`x, ${PLACED}`, 'normcdf((loc - x)/scale)'],
    'expon.pdf': [`x, ${PLACED}`, fromLoc(`exp(-${Z})/scale`)],
    'uniform.pdf': [`x, ${PLACED}`, 'if(x >= loc and x <= loc + scale, 1/scale, 0)'],
    'cauchy.pdf': [`x, ${PLACED}`, `1/(pi*scale*(1 + (${Z})^2))`],
    'laplace.pdf': [`x, ${PLACED}`, 'exp(-abs(x - loc)/scale)/(2*scale)'],
    'logistic.pdf': [`x, ${PLACED}`, `sech(${Z}/2)^2/(4*scale)`],
    'logistic.cdf': [`x, ${PLACED}`, `1/(1 + exp(-${Z}))`],
    'rayleigh.pdf': [`x, ${PLACED}`, fromLoc(`(x - loc)/scale^2*${BELL('loc', 'scale')}`)],
    'maxwell.pdf': [`x, ${PLACED}`, fromLoc(`sqrt(2/pi)*(x - loc)^2/scale^3*${BELL('loc', 'scale')}`)],
    'moyal.pdf': [`x, ${PLACED}`, `exp(-(${Z} + exp(-${Z}))/2)/(scale*sqrt(2*pi))`],
    'lognorm.pdf': [`x, s, ${PLACED}`, `if(x > loc, exp(-(log(${Z})/s)^2/2)/(s*(x - loc)*sqrt(2*pi)), 0)`],
    'gamma.pdf': [`x, a, ${PLACED}`, GAMMA('a', 'scale')],
    'chi2.pdf': [`x, df, ${PLACED}`, GAMMA('df/2', '(2*scale)')],
    'weibull_min.pdf': [`x, c, ${PLACED}`, fromLoc(`c/scale*(${Z})^(c - 1)*exp(-(${Z})^c)`)],
    't.pdf': [`x, df, ${PLACED}`, `(1 + (${Z})^2/df)^(-(df + 1)/2)/(scale*sqrt(df)*beta(0.5, df/2))`],
    'beta.pdf': [
      `x, a, b, ${PLACED}`,
      `if(x >= loc and x <= loc + scale, (${Z})^(a - 1)*(1 - ${Z})^(b - 1)/(scale*beta(a, b)), 0)`
    ],
    'halfnorm.pdf': [`x, ${PLACED}`, fromLoc(`2*${NORMAL('loc', 'scale')}`)],
    'skewnorm.pdf': [`x, a, ${PLACED}`, `2*normcdf(a*${Z})*${NORMAL('loc', 'scale')}`],
    'exponnorm.pdf': [`x, K, ${PLACED}`, `exp(1/(2*K^2) - ${Z}/K)*erfc((1/K - ${Z})/sqrt(2))/(2*K*scale)`],
    'gumbel_r.pdf': [`x, ${PLACED}`, `exp(-${Z} - exp(-${Z}))/scale`],
    'pareto.pdf': [`x, b, ${PLACED}`, `if(x >= loc + scale, b/(scale*(${Z})^(b + 1)), 0)`],
    'expon.cdf': [`x, ${PLACED}`, fromLoc(`-expm1(-${Z})`)],
    'cauchy.cdf': [`x, ${PLACED}`, `atan2(scale, loc - x)/pi`],
    'lognorm.cdf': [`x, s, ${PLACED}`, `if(x > loc, normcdf(log(${Z})/s), 0)`],
    'gamma.cdf': [`x, a, ${PLACED}`, `if(x > loc, gammainc(a, ${Z}), 0)`],
    'poisson.pmf': ['k, mu, loc=0', 'if(k >= loc, mu^(k - loc)*exp(-mu - lgamma(k - loc + 1)), 0)'],
    'binom.pmf': [
      'k, n, p',
      'if(k >= 0 and k <= n, exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) + k*log(p) + (n - k)*log1p(-p)), 0)'
    ],
    normpdf: ['x, mu=0, sigma=1', NORMAL('mu', 'sigma')],
    dnorm: ['x, mean=0, sd=1', NORMAL('mean', 'sd')],
    pnorm: ['x, mean=0, sd=1', 'normcdf((x - mean)/sd)'],
    plogis: ['q, location=0, scale=1', '1/(1 + exp((location - q)/scale))'],
    sslogis: ['input, Asym, xmid, scal', 'Asym/(1 + exp((xmid - input)/scal))'],
    ssmicmen: ['input, Vm, K', 'Vm*input/(K + input)'],
    gaus: ['x, mean=0, sigma=1', BELL('mean', 'sigma')],
    breitwigner: ['x, mean=0, gamma=1', 'gamma/(2*pi)/((x - mean)^2 + gamma^2/4)']
  })
)

/** Where a module's function differs from ours of that name. */
export const BY_MODULE = new Map<string, Foreign>(
  Object.entries({
    'np.sinc': ['u', 'sinc(pi*u)'],
    'numpy.sinc': ['u', 'sinc(pi*u)'],
    'special.sinc': ['u', 'sinc(pi*u)'],
    'TMath.Voigt': ['x, sigma, width', 'voigt(x, sigma, width/2)'],
    'TMath.Sign': ['u, v', 'if(v >= 0, abs(u), -abs(u))']
  })
)

const MOST_DEGREE = 20

/** ROOT's gaus(0), expo(3) and pol2(5), with the parameters counted from the number in brackets. */
export function rootShorthand(name: string, first: number): string | undefined {
  const p = (n: number): string => `[${first + n}]`
  if (name === 'gaus') return `${p(0)}*${BELL(p(1), p(2))}`
  if (name === 'gausn') return `${p(0)}*${NORMAL(p(1), p(2))}`
  if (name === 'expo') return `exp(${p(0)} + ${p(1)}*x)`
  const degree = Number(/^pol(\d+)$/.exec(name)?.[1])
  const term = (n: number): string => p(n) + (['', '*x'][n] ?? `*x^${n}`)
  return degree <= MOST_DEGREE ? Array.from({ length: degree + 1 }, (_, n) => term(n)).join(' + ') : undefined
}

/** The prefixes that may stand before a function, alone or in a row. */
export const MODULES = new Set(
  'np numpy math cmath scipy sp special sc stats st ss sympy TMath ROOT std Math jnp'.split(' ')
)
