/** What a request's systems say that its datasets, or its user, may not have meant. */
import type { Warning } from '@shared/contract/result'
import { namesIn, type System } from '@shared/formula/syntax'
import { neededSpecies, speciesReached } from '@shared/formula/system/needed-species'
import { InputError } from '@shared/input-error'
import { listWords } from '@shared/words'
import { namesOf, systemOf } from './parsed'
import type { IdleReactions } from './problem'
import { type Place, refuse } from './read-data'
import type { Formulas } from './read-models'

const systemsOf = ({ expressions, isDynamic }: Formulas): System[] =>
  isDynamic ? expressions.flatMap((expression) => systemOf(expression) ?? []) : []

/** The fit range, the figure and an x uncertainty go by the first variable too, so the order is the user's to change. */
export function checkTime(formulas: Formulas, place: Place): void {
  const { variables, expressions, isImplicit } = formulas
  const given = isImplicit ? variables.slice(0, -1) : variables
  for (const { variable } of systemsOf(formulas)) {
    if (variable && !given.includes(variable) && expressions.flatMap(namesOf).includes(variable))
      refuse(
        place,
        'model',
        `has derivatives by ${variable}, but the data call their variable ${given[0]}, so ${variable} would be fitted. Write ${given[0]} in its place.`
      )
    const time = [variable, 't', 'x'].find((name) => name && given.includes(name)) ?? given[0]
    const ordered = [time, ...given.filter((name) => name !== time)]
    if (time !== given[0])
      refuse(
        place,
        'data.x',
        `has ${given[0]} as its first variable, but the system runs along ${time}, which must come first. Give the variables in the order ${ordered.join(', ')}.`
      )
  }
}

/** A model such as `B` is a constant, where the system that gives B stands in the model of another dataset. */
export function checkStatesShared(formulas: readonly Formulas[], datasetNames: readonly string[]): void {
  const states = formulas.map((own) => systemsOf(own).flatMap(({ unknowns }) => unknowns.map(({ name }) => name)))
  if (states.every(({ length }) => length === 0)) return
  formulas.forEach(({ expressions, variables, isDynamic }, d) => {
    const names = expressions.flatMap(namesOf)
    if (isDynamic || names.some((name) => variables.includes(name))) return
    for (const name of names) {
      const owner = states.findIndex((own) => own.includes(name))
      if (owner >= 0)
        throw new InputError(
          `"${datasetNames[d]}" would fit ${name} as a constant, since only the model of "${datasetNames[owner]}" holds the system that gives ${name}. Move the system to Definitions, or rename the parameter.`
        )
    }
  })
}

export function rateLawWarnings(formulas: readonly Formulas[]): Warning[] {
  const notes = formulas.flatMap(systemsOf).flatMap(({ reactions }) => reactions.flatMap(({ notes }) => notes))
  return [...new Set(notes)].map((message) => ({ code: 'spelling', message }))
}

function idleIn({ unknowns, reactions, origin }: System): IdleReactions[] {
  const present = unknowns.flatMap(({ name, starts: [start] }) =>
    start.kind === 'number' && start.value === 0 ? [] : name
  )
  const reached = speciesReached(reactions, present)
  const idle = reactions.filter(({ reactants }) => !reactants.every(({ species }) => reached.has(species)))
  if (idle.length === 0) return []
  const needed = neededSpecies(reactions, present)
  const at = origin.kind === 'number' ? origin.value : origin.kind === 'name' ? origin.name : '…'
  const outcome = idle.length === reactions.length ? 'no reaction can run' : 'not every reaction can run'
  const starts = needed.map((name) => `${name}(${at}) = …`).join('; ')
  return [
    {
      rates: idle.flatMap(({ forward, backward }) => (backward ? [forward, backward] : forward)).flatMap(namesIn),
      advice: ` ${listWords(needed)} ${needed.length > 1 ? 'start' : 'starts'} at 0, so ${outcome}. Write ${starts} with a number, or with a new name to have it fitted.`
    }
  ]
}

/** They are no fault in themselves: a blank run lacks a reactant on purpose. */
export const idleReactions = (formulas: readonly Formulas[]): IdleReactions[] =>
  formulas.flatMap(systemsOf).flatMap(idleIn)
