import { expect, test } from 'vitest'
import { typeCase } from '@main/cli/figures'
import { CONSTANTS } from '@shared/formula/constants'
import { DESCRIPTORS, FUNCTION_NAMES } from '@shared/formula/functions/table'
import { formulaLatex, nameLatex } from '@shared/formula/latex'
import { parseFormula } from '@shared/formula/parse'

const tex = String.raw

test.each([
  ['A*exp(-x/tau) + c', tex`A\,\mathrm{e}^{-x/\tau} + c`],
  ['(a + b)/(c - d)', tex`\frac{a + b}{c - d}`],
  ['a - (b - c)', tex`a - \left(b - c\right)`],
  ['(-x)^2 - -x^2', tex`\left(-x\right)^{2} - \left(-x^{2}\right)`],
  ['(x^a)^b', tex`\left(x^{a}\right)^{b}`],
  ['exp(x)^2', tex`\left(\mathrm{e}^{x}\right)^{2}`],
  ['a*(-b*c)', tex`a\,\left(-b\,c\right)`],
  ['a*(-b/c)', tex`a\,\left(-\frac{b}{c}\right)`],
  ['-(-a*b)', tex`-\left(-a\,b\right)`],
  ['2*(3/4)', tex`2 \cdot \frac{3}{4}`],
  ['x*2', tex`x \cdot 2`],
  ['a^(x/2e6)', tex`a^{x/\left(2 \times 10^{6}\right)}`],
  ['a^(b*(c/d)*x)', tex`a^{b\,\left(c/d\right)\,x}`],
  ['a^(x/(b*c))', tex`a^{x/\left(b\,c\right)}`],
  ['log1p(-x)', tex`\ln\mathopen{}\left(1 + \left(-x\right)\right)`],
  ['sum(a*n + 1, n, 0, inf)*x', tex`\left(\sum_{n = 0}^{\infty} \left(a\,n + 1\right)\right)\,x`],
  ['integral(u, u, -inf, x)^2', tex`\left(\int_{-\infty}^{x} u\,\mathrm{d}u\right)^{2}`],
  ['a*(x >= b)', tex`a\,\left[x \ge b\right]`],
  ['a < b and (x < 1 or x > 2)', tex`a < b \wedge \left(x < 1 \vee x > 2\right)`],
  ['sqrt(abs(x))*log(pi)', tex`\sqrt{\left|x\right|}\,\ln\mathopen{}\left(\pi\right)`]
])('prints %s with its meaning kept', (formula, latex) => {
  expect(formulaLatex(parseFormula(formula))).toBe(latex)
})

test.each([
  ['tau2', tex`\tau_{2}`],
  ['Vmax', tex`V_{\mathrm{max}}`],
  ['sigma_x', tex`\sigma_{x}`],
  ['halfLife', tex`\mathrm{halfLife}`],
  [tex`}\input{a} 5%`, tex`\text{\}\textbackslash{}input\{a\} 5\%}`]
])('prints the name %s', (name, latex) => {
  expect(nameLatex(name)).toBe(latex)
})

const CONSTRUCTS = [
  'if(x < 1, a, if(x <= 2 and x != b or x == 3, (x > a), -b))^2',
  'sum(x^n/n, n, 1, inf) + 2^integral(exp(-u)/x, u, -inf, x)',
  'solve(v = a*tanh(v/x), v)*solve(v^2 = x, v, 0, 1)',
  'f(u, w) = u/w; convolve(f(x, 2) + 1, irf(x - 1))',
  '0 = x^2 + y^2 - abs(1 + const.j*r)'
]

test.each(['serif', 'sans'] as const)('every function, constant and construct is typeset in %s', (family) => {
  const formulas = [
    ...FUNCTION_NAMES.map((name) => `${name}(${DESCRIPTORS[name].args.map(() => '-x/2').join()})^2`),
    Object.keys(CONSTANTS)
      .map((name) => `const.${name}^2`)
      .join('*'),
    ...CONSTRUCTS
  ]
  const faults = formulas.flatMap((formula) => {
    const latex = formulaLatex(parseFormula(formula, { curves: ['irf'], allowsEquation: true }))
    const { fault, missing } = typeCase.math(`\\displaystyle ${latex}`, family)
    return fault || missing.size > 0 ? `${latex}: ${fault ?? [...missing]}` : []
  })
  expect(faults).toEqual([])
})

test('the names of definitions, curves and bound variables stay text', () => {
  const name = tex`}\def#1$&%`
  const escaped = tex`\text{\}\textbackslash{}def\#1\$\&\%}`
  for (const formula of [
    '@ = 2*x; if(@ < 1, @, 0)',
    'besselj(@, @)',
    'sum(@, @, 0, 1)',
    'integral(@, @, 0, 1)',
    'solve(@ = x, @)',
    '@(x)'
  ]) {
    const latex = formulaLatex(
      parseFormula(
        formula.replaceAll('@', () => `"${name}"`),
        { curves: formula === '@(x)' ? [name] : [] }
      )
    )
    expect(latex).toContain(escaped)
    expect(latex.replaceAll(escaped, '')).not.toContain('def')
    expect(typeCase.math(latex, 'serif').fault).toBeUndefined()
  }
})
