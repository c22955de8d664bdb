/** A view for each group of each dataset. */
import type { FitRequest } from '@shared/contract/request'
import type { DatasetView, Trace, ViewOptions } from '@shared/contract/view'
import { pick } from '@shared/numeric/arrays'
import { Family } from '../groups/family'
import { firstDatasetOf } from '../groups/joint-fit'
import { withRows } from '../groups/labels'
import type { Grouped } from '../outcome'
import type { BestFit } from '../uncertainty/covariance'
import { viewOf } from './dataset-view'
import { type Hidden, hiddenStates, withHidden, withStates } from './unobserved-states'

/** More curves than this are each drawn small, or lost among the others. */
const MOST_LARGE = 60

type GroupView = NonNullable<DatasetView['groups']>[number]

interface PieceView {
  /** The places of its dataset in the request, and of its group. */
  origin: number
  group: number
  view: GroupView
}

/** Excluded points were read from the group's rows alone. With several variables, x counts the rows too. */
function withWholeRows(view: DatasetView, rows: readonly number[]): DatasetView {
  const moved = <T extends Trace>(trace: T): T => {
    const whole = pick(rows, trace.excluded.rows)
    const x = view.kind === 'several' ? whole.map((row) => row + 1) : trace.excluded.x
    return { ...trace, excluded: { ...trace.excluded, x, rows: whole } }
  }
  const { complex } = view
  const parts = complex && { complex: { ...complex, parts: [moved(complex.parts[0]), moved(complex.parts[1])] } }
  return { ...moved(view), ...parts } as DatasetView
}

function pieceViews({ family, fitOf }: Pick<Grouped, 'family' | 'fitOf'>, asked: ViewOptions): PieceView[] {
  const options = { ...asked, isSmall: family.groups.length > MOST_LARGE }
  const excluded = family.labelled.map(({ request }) => new Set(request.exclude))
  return family.groups.flatMap(({ label, pieces }, group) => {
    const { fit, problem, first } = fitOf(group)
    return pieces.map(({ dataset, rows }, n) => {
      const { origin, request } = family.labelled[dataset]
      const view = viewOf(rows ? withRows(request, rows, excluded[dataset]) : request, problem, first + n, fit, options)
      return { origin, group, view: { ...(rows ? withWholeRows(view, rows) : view), label } }
    })
  })
}

function byDataset({ datasets }: FitRequest, views: readonly PieceView[]): DatasetView[] {
  return datasets.map(({ groups }, d) => {
    const own = views.filter(({ origin }) => origin === d).map(({ view }) => view)
    const { label, ...first } = own[0]
    return groups === undefined ? first : { ...first, groups: own }
  })
}

function withHiddenStates(
  views: readonly PieceView[],
  hidden: Hidden,
  grouped: Grouped,
  isJoint: boolean,
  options: ViewOptions
): PieceView[] {
  const { request, whole } = grouped.family
  const wider = new Family(withHidden(request, hidden, whole.scaled))
  const joint = isJoint ? wider.joint(wider.groups) : undefined
  const places = new Map(wider.groups.map(({ label }, group) => [label, group]))
  return views.map((own) => {
    const { fit } = grouped.fitOf(own.group)
    const group = places.get(own.view.label) ?? 0
    const { datasets } = joint ?? wider.single(wider.groups[group])
    const first = joint ? firstDatasetOf(wider, group) : 0
    const states = wider.groups[group].pieces.flatMap(({ dataset }, n) => {
      const shown = hidden[wider.labelled[dataset].origin - request.datasets.length]
      return shown?.dataset === own.origin ? { state: shown.state, dataset: datasets[first + n] } : []
    })
    return fit ? { ...own, view: withStates(own.view, fit, states, options) } : own
  })
}

/** `joint` is the one ordinary fit of all groups, where there is such. */
export function groupViews(
  request: FitRequest,
  grouped: Grouped,
  joint: BestFit | undefined,
  options: ViewOptions
): DatasetView[] {
  const pieces = pieceViews(grouped, options)
  const views = byDataset(request, pieces)
  const hidden = hiddenStates(request, views, options)
  if (hidden.length === 0) return views
  return byDataset(request, withHiddenStates(pieces, hidden, grouped, joint !== undefined, options))
}

/** The points of a request with one dataset, and no fit. */
export function groupDataView(request: FitRequest, options: ViewOptions): DatasetView {
  const family = new Family(request)
  const fitOf: Grouped['fitOf'] = (group) => ({ problem: family.single(family.groups[group]), first: 0 })
  return byDataset(request, pieceViews({ family, fitOf }, options))[0]
}
