import { basename, extname } from 'node:path'
import { requestSchema } from '@shared/contract/request'
import { validate } from '@shared/contract/validate'
import { InputError } from '@shared/input-error'
import { projectFromRequest } from '@shared/project/from-request'
import { dueFeeds, stalenessOfTable } from '@shared/project/live/chain'
import { notesOnFit } from '@shared/project/live/notes'
import { upToDate } from '@shared/project/live/update'
import { newId, type Project } from '@shared/project/project'
import { isProjectFile } from '@shared/project/project-file'
import { hasModel } from '@shared/project/resolve'
import { runFit } from '../engine/fit'
import { DATA_EXTENSIONS } from '../files/import/readers/registry'
import { projectIn, readJson } from '../files/project-store'
import { deliver, type Work, workOn } from './deliver'
import type { OutputOptions } from './deliver-options'
import { checkTargets } from './targets'
import { explain, tell } from './terminal'

async function workOf(saved: Project): Promise<Work> {
  for (const { subject, change } of dueFeeds(saved)) tell(`Note: updating ${subject}, since ${change}.`)
  const project = await upToDate(saved, async (request) => runFit(request).result)
  const staleness = project.tables.map((table) => stalenessOfTable(project, table)).find(Boolean)
  if (staleness) throw new InputError(`${staleness} Change that in the app.`)
  const ofRows = project.tables.flatMap(({ origin, name, notes }) =>
    origin ? notes.map(({ message }) => `${name}: ${message}`) : []
  )
  const ofFits = project.fits.flatMap((fit) => notesOnFit(project, fit).map(({ message }) => `${fit.name}: ${message}`))
  for (const note of [...ofRows, ...ofFits]) tell(`Note: ${note}`)
  return workOn(project)
}

async function read(path: string): Promise<Work> {
  if (/\.ya?ml$/i.test(path)) {
    const { project, notes } = await (await import('../files/kafe2/open')).readKafe2(path)
    for (const note of notes) tell(`Note: ${note}`)
    if (!project.fits.every(hasModel))
      throw new InputError(
        `Cannot fit ${path}: its model cannot be read. Write model_function with only assignments and a return, or open the file in the app and type the formula there.`
      )
    return workOf(project)
  }
  // A request may be kept in any text file.
  const extension = extname(path).slice(1).toLowerCase()
  if (DATA_EXTENSIONS.includes(extension) && !['json', 'txt'].includes(extension))
    throw new InputError(`${path} is a data file. Fit it with: fitwright fit ${path}`)
  const json = await readJson(path)
  if (isProjectFile(json) || path.endsWith('.fitwright')) return workOf(projectIn(json, path))
  const request = validate(requestSchema, json, 'request')
  return { project: () => projectFromRequest(request, basename(path, extname(path)), newId), requests: [request] }
}

export async function runCommand(paths: string[], options: OutputOptions): Promise<void> {
  const targets = checkTargets(paths, options)
  for (const [n, path] of paths.entries()) {
    try {
      await deliver(await read(path), options, targets, paths.length > 1 ? `-${n + 1}` : '')
    } catch (error) {
      explain(error, paths.length > 1 ? `${path}: ` : '')
      // One line for each file keeps the lines in step with the files.
      if (options.json && paths.length > 1)
        console.log(JSON.stringify({ status: 'refused', message: error instanceof Error ? error.message : '' }))
    }
  }
}
