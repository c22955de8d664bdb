/** Reactions as a chemist writes them. */
import { speciesLatex } from '../latex'
import type { Amount, Expression, Reaction } from '../syntax'

function sideLatex(side: readonly Amount[]): string {
  const terms = side.map(({ species, count }) => `${count === 1 ? '' : `${count}\\,`}${speciesLatex(species)}`)
  return terms.join(' + ') || '\\emptyset'
}

const HARPOONS = '\\mmlToken{mo}[stretchy="true",minsize="1.7em"]{⇌}'
const ARROW = '\\mmlToken{mo}[stretchy="true",minsize="1.7em"]{→}'

function arrowLatex({ forward, backward }: Reaction, print: (rate: Expression) => string): string {
  const arrow = backward ? `\\underset{${print(backward)}}{${HARPOONS}}` : ARROW
  return `\\overset{${print(forward)}}{${arrow}}`
}

/** A line for each chain of reactions, in pieces between which it may break. */
export function schemeLatex(reactions: readonly Reaction[], print: (rate: Expression) => string): string[][] {
  const chains: string[][] = []
  reactions.forEach((reaction, n) => {
    const left = sideLatex(reaction.reactants)
    const step = `{}\\!${arrowLatex(reaction, print)} ${sideLatex(reaction.products)}`
    const goesOn = n > 0 && reaction.reactants.length > 0 && sideLatex(reactions[n - 1].products) === left
    if (goesOn) chains[chains.length - 1].push(step)
    else chains.push([left, step])
  })
  return chains
}
