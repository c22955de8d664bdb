import { expect, test } from 'vitest'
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
