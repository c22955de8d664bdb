/** The utility process that fits. It keeps columns and recent fits, so that zooming or restyling costs no refit. */
import type { ENGINE_CHANNELS, ReportProgress, RequestOf } from '@shared/contract/channels'
import { columnsIn, mapColumns } from '@shared/contract/columns'
import { MissingColumn } from '@shared/contract/failure'
import type { FitRequest, Series } from '@shared/contract/request'
import { type FitOutcome, runFit } from '../engine/fit'
import { scriptOf } from '../engine/script/python-export'
import { dataViews, viewsOf } from '../engine/view/views'
import { bootstrapHelpers } from '../threads/bootstrap-helpers'
import { RecentValues } from './recent-values'
import { serve } from './serve'

type KeyedFit = RequestOf<'fit:script'>

const MOST_CELLS = 40_000_000
const MOST_FITS = 40
const columns = new RecentValues<Float64Array>(MOST_CELLS)
const outcomes = new RecentValues<FitOutcome>(MOST_CELLS / 4)

function requestOf(keyed: KeyedFit): FitRequest {
  const given = new Map(Object.entries(keyed.columns))
  const request = mapColumns<string, Series>(keyed.request, (key) => {
    const values = given.get(key) ?? columns.get(key)
    if (!values) throw new MissingColumn(key)
    return values
  })
  for (const [key, values] of given) columns.set(key, values, values.length)
  return request
}

function outcomeOf(keyed: KeyedFit, request: FitRequest, progress: ReportProgress): FitOutcome {
  const key = JSON.stringify(keyed.request)
  const outcome = outcomes.get(key) ?? runFit(request, progress, bootstrapHelpers())
  outcomes.set(
    key,
    outcome,
    columnsIn<Series>(request).reduce((cells, { length }) => cells + length, MOST_CELLS / 4 / MOST_FITS)
  )
  return outcome
}

serve<typeof ENGINE_CHANNELS>({
  'fit:run'(keyed, progress) {
    const request = requestOf(keyed)
    const outcome = outcomeOf(keyed, request, progress)
    const { view } = keyed
    const views = view ? viewsOf(request, outcome, view) : []
    return { result: outcome.result, views }
  },
  'fit:data': (keyed) => dataViews(requestOf(keyed), keyed.view),
  'fit:script'(keyed, progress) {
    const request = requestOf(keyed)
    return scriptOf(request, outcomeOf(keyed, request, progress))
  }
})
