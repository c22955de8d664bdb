import { resolve } from 'node:path'
import { Worker } from 'node:worker_threads'
import { expect, test } from 'vitest'
import { runFit } from '@main/engine/fit'
import type { SharedDraws } from '@main/engine/uncertainty/bootstrap-draws'
import type { FitRequest } from '@shared/contract/request'
import { evenly, noisy, startsAt } from '../support/requests'

const COUNT = 60
const x = evenly(0, 5, 80)
const y = noisy(x, (t) => 3 * Math.exp(-t / 2), 0.1)
const requestFor = (method: 'data' | 'parametric', model = 'A*exp(-x/tau)'): FitRequest => ({
  datasets: [{ data: { type: 'xy', x, y }, uncertainties: [{ value: 0.1 }], model }],
  parameters: startsAt({ A: 3, tau: 2 }),
  derived: { rate: '1/tau' },
  bootstrap: { method, count: COUNT, records: COUNT }
})

/** Calls `act` after the tenth refit. */
function helped(request: FitRequest, act: (draws: SharedDraws) => void) {
  let own = 0
  const { result } = runFit(request, undefined, {
    consider: (draws) => void (++own === 10 && act(draws)),
    dismiss() {}
  })
  return { result, own }
}

test.each([
  ['data', 'A*exp(-x/tau)'],
  ['parametric', 'A*exp(-x/tau)'],
  ['data', "N' = -N/tau; N(0) = A"]
] as const)('a thread gives the same %s refits of %s as the main one', (method, model) => {
  const { result, own } = helped(requestFor(method, model), (workerData) => {
    new Worker(resolve('out/cli/bootstrap-worker.js'), { workerData }).unref()
    for (let n = 0; n < 3000 && Atomics.wait(workerData.states, COUNT - 1, 0, 10) === 'timed-out'; n++);
  })
  expect(own).toBe(10)
  expect(result).toEqual(runFit(requestFor(method, model)).result)
})

test('refits that a thread took and never finished are made up', () => {
  const { result, own } = helped(requestFor('data'), ({ claimed }) => Atomics.add(claimed, 0, 7))
  expect(own).toBe(COUNT - 7)
  expect(result).toEqual(runFit(requestFor('data')).result)
})
