/** The optional analyses of a fit that is held group by group. */
import type { FitRequest } from '@shared/contract/request'
import type { FitResult, Warning } from '@shared/contract/result'
import { finiteOrNull } from '@shared/numeric/arrays'
import { listWords } from '@shared/words'
import type { Progress } from '../progress'
import { contourOf } from '../uncertainty/contour'
import type { BestFit } from '../uncertainty/covariance'
import { profileCurve, profileErrors } from '../uncertainty/profile'
import { blockBootstrap } from './block-bootstrap'
import type { BlockFit, Place } from './block-fit'

/** Beyond this many groups, the cost of the others is a parabola in the profile of a local parameter. */
const MOST_EXACT = 16

function fitToProfile(block: BlockFit, place: Place): BestFit | undefined {
  const fit = block.fitAt(place)
  if (!fit || place.isShared || block.fits.length > MOST_EXACT) return fit
  return { ...fit, cost: block.focuser.costOf(place.group, true) }
}

function addProfiles(result: FitResult, block: BlockFit, progress?: Progress): void {
  const keys = block.family.keys.filter((key) => block.places.has(key))
  const curves = keys.flatMap((key, n) => {
    progress?.('profiles', n / keys.length)
    const place = block.places.get(key)
    const fit = place && fitToProfile(block, place)
    const errors = fit ? profileErrors(fit, place.j) : [NaN, NaN]
    Object.assign(result.parameters[key], { errorDown: finiteOrNull(errors[0]), errorUp: finiteOrNull(errors[1]) })
    return fit ? [[key, profileCurve(fit, place.j, errors)] as const] : []
  })
  result.profiles = Object.fromEntries(curves)
}

const unused = (message: string): Warning => ({ code: 'unused-input', message })

/** Every pair means every pair of shared parameters here. */
function addContours(result: FitResult, block: BlockFit, asked: true | [string, string][], progress?: Progress): void {
  const { shared, settings } = block.family
  const pairs =
    asked === true ? shared.flatMap((a, n) => shared.slice(n + 1).map((b): [string, string] => [a, b])) : asked
  result.contours = pairs.flatMap((names, n) => {
    progress?.('contours', n / pairs.length)
    const places = names.flatMap((key) => block.places.get(key) ?? [])
    const [place = places[0], other = place] = places.filter(({ isShared }) => !isShared)
    const fit = other.group === place.group ? fitToProfile(block, place) : undefined
    const plain = (key: string): string => settings.split(key)?.name ?? key
    if (fit) return { ...contourOf(fit, [plain(names[0]), plain(names[1])]), names }
    result.warnings.push(
      unused(
        `There is no contour of ${listWords(names)}: in a fit of this size, both must be of one group that has a minimum, or shared.`
      )
    )
    return []
  })
}

export function addBlockAnalyses(result: FitResult, request: FitRequest, block: BlockFit, progress?: Progress): void {
  if (request.profile) addProfiles(result, block, progress)
  if (request.contours) addContours(result, block, request.contours, progress)
  if (request.bootstrap) {
    const { warnings, ...summary } = blockBootstrap(block, request.bootstrap, result, progress)
    Object.assign(result, summary)
    result.warnings.push(...warnings)
  }
  if (request.convergence ?? request.identifiability)
    result.warnings.push(
      unused(
        'The convergence test and the measures of identifiability are left out for so many groups. Fit a few of them for those.'
      )
    )
}
