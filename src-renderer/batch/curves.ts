import { storedCurve } from '@shared/batch/models'
import type { BatchModel } from '@shared/batch/settings'
import { findColumn, type Project } from '@shared/project/project'

/** The measured curves of a project's fits, for a batch to copy. Of two with one name, the later fit's counts. */
export function curvesOfFits(project: Project): NonNullable<BatchModel['curves']> {
  const named = project.fits.flatMap(({ request }) => Object.entries(request.curves ?? {}))
  const stored = named.flatMap(([name, ids]) => {
    const x = findColumn(project, ids.x)
    const y = findColumn(project, ids.y)
    return x && y ? [[name, storedCurve(x.values, y.values)] as const] : []
  })
  return Object.fromEntries(stored)
}
