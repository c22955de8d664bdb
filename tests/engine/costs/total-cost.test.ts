import { test } from 'vitest'
import { TotalCost } from '@main/engine/costs/total-cost'
import { linearizeAt, LocalModel } from '@main/engine/minimize/local-model'
import { prepare } from '@main/engine/problem/prepare'
import { expectRelative } from '../support/requests'
import { SCENARIOS } from '../support/scenarios'

test.each(Object.entries(SCENARIOS))('the gradient is the slope of the cost with %s', (_, request) => {
  const cost = new TotalCost(prepare(request))
  const p = cost.problem.start.map((value, j) => value * (1.02 + 0.01 * j))
  const local = new LocalModel(p.length)
  linearizeAt(cost, p, local)
  p.forEach((centre, j) => {
    const h = 1e-6 * centre
    const [behind, ahead] = [-h, h].map((step) => cost.value(p.map((value, k) => (k === j ? value + step : value))))
    // Rounding leaves a central difference about six digits.
    expectRelative(-2 * local.descent(j), (ahead - behind) / (2 * h), 1e-5)
  })
})
