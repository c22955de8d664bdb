/** Reactions as a chemist writes them. */
import { speciesLatex } from '../latex'
import type { Amount, Expression, Reaction } from '../syntax'

function sideLatex(side: readonly Amount[]): string {
  const terms = side.map(({ species, count }) => `${count === 1 ? '' : `${count}\\,`}${speciesLatex(species)}`)
  return terms.join(' + ') || '\\emptyset'
}

/** It grows with what stands above and below it. */
const long = (arrow: string): string => `\\mmlToken{mo}[stretchy="true",minsize="1.7em"]{${arrow}}`

/** The font cannot stretch ⇌, but it can stretch each half. Each has room for both rates, so they are equally long. */
function harpoons(above: string, below: string): string {
  const room = `\\hphantom{\\substack{${above}\\\\${below}}}`
  const upper = `\\overset{${above}}{\\underset{${room}}{${long('⇀')}}}`
  const lower = `\\underset{${below}}{\\overset{${room}}{${long('↽')}}}`
  return `\\rlap{\\raise0.08em{${upper}}}\\lower0.08em{${lower}}`
}

function arrowLatex({ forward, backward }: Reaction, print: (rate: Expression) => string): string {
  const label = (rate: Expression): string => `\\;${print(rate)}\\;`
  return backward ? harpoons(label(forward), label(backward)) : `\\overset{${label(forward)}}{${long('→')}}`
}

/** A line for each chain of reactions, in pieces between which it may break. */
export function schemeLatex(reactions: readonly Reaction[], print: (rate: Expression) => string): string[][] {
  const chains: string[][] = []
  reactions.forEach((reaction, n) => {
    const left = sideLatex(reaction.reactants)
    const step = `\\mathrel{${arrowLatex(reaction, print)}} ${sideLatex(reaction.products)}`
    const goesOn = n > 0 && reaction.reactants.length > 0 && sideLatex(reactions[n - 1].products) === left
    if (goesOn) chains[chains.length - 1].push(step)
    else chains.push([left, step])
  })
  return chains
}
