/** Everything that leaves the app as a file or through the clipboard. Nothing stale is ever exported. */
import { shallowReactive, shallowRef } from 'vue'
import type { FileKind } from '@shared/contract/channels'
import type { Drawing } from '@shared/figure/drawing'
import type { Scene } from '@shared/figure/scene'
import { baseName, fileName } from '@shared/file-name'
import { InputError } from '@shared/input-error'
import { stalenessOf } from '@shared/project/live/chain'
import type { Figure, Table } from '@shared/project/project'
import { quantitiesOf } from '@shared/project/quantities'
import { resolveFit } from '@shared/project/resolve'
import { tabbedCell } from '@shared/report/csv'
import { groupRows } from '@shared/report/group-sheets'
import { groupTable } from '@shared/report/group-table'
import { type Findings, latexTable, markdownTable, sheetRows } from '@shared/report/tables'
import { uniqueName } from '@shared/table/table'
import { count } from '@shared/words'
import { loadFonts } from '../figure/fonts'
import { type Answer, answerTo } from './answer'
import { call } from './bridge'
import { useDocument } from './document'
import { askEngine } from './engine'
import { fitsOf, useFits } from './fits'
import { useLive } from './live'
import { useNotices } from './notices'
import { useTasks } from './tasks'
import { ownFigure, useWorkspace } from './workspace'

export const figureOptions = shallowReactive({ format: 'pdf' as 'pdf' | 'svg' | 'png', dpi: 300, preview: false })
/** A figure that is not part of the project, such as a batch's, stands in for the project's while it is on show. */
export const guestFigure = shallowRef<{ name: string; scene: Scene }>()

const drawingOf = ({ width, height, marks }: Drawing): Drawing => ({ width, height, marks })

/** Waits for the live results that these fits or columns rest on. */
export async function requireCurrent(ids: readonly string[]): Promise<void> {
  const staleness = (): string | undefined => stalenessOf(useDocument().project, ids)
  if (staleness()) await useLive().catchUp()
  const left = staleness()
  if (left) throw new InputError(left)
}

async function freshAnswers(figure: Figure): Promise<Answer[]> {
  await requireCurrent([...figure.fits, ...(figure.pairs ?? [])])
  const { project } = useDocument()
  if (useFits().hasBrokenDraft)
    throw new InputError('The formula has a mistake. Correct it, or press Esc in it to go back to the last one.')
  if (useFits().needsFit) void useFits().fitNow()
  const ask = fitsOf(project, figure).map((fit, n) =>
    useTasks().track(
      `export ${n}`,
      'Fitting',
      answerTo({ project, fit, style: figure.style, isAlone: figure.fits.length === 1, slot: `export ${n}` })
    )
  )
  return Promise.all(ask)
}

async function freshScene(figure: Figure): Promise<Scene> {
  const fonts = await loadFonts()
  const answers = await freshAnswers(figure)
  return fonts.sceneOf(answers[0]?.project ?? useDocument().project, figure, answers)
}

async function figureOnShow(): Promise<{ name: string; scene: Scene }> {
  const { figure, view } = useWorkspace()
  if (view === 'batch' && guestFigure.value) return guestFigure.value
  if (!figure || view === 'batch') throw new InputError('There is no figure yet. Open a data file first.')
  return { name: figure.name, scene: await freshScene(figure) }
}

/** Asks where to write, writes, and says so. */
export async function exportAs(kind: FileKind, name: string, write: (path: string) => Promise<unknown>): Promise<void> {
  const path = await call('dialog:save', { kind, name })
  if (!path) return
  await useTasks().track('write', `Writing ${baseName(path)}`, write(path))
  useNotices().tell(`Exported ${path}`)
}

function writeScene(path: string, scene: Drawing): Promise<void> {
  const { dpi, preview } = figureOptions
  return call('figure:write', { path, drawing: drawingOf(scene), dpi, preview }, 'write')
}

export async function exportFigure(format: typeof figureOptions.format): Promise<void> {
  const { name, scene } = await figureOnShow()
  await exportAs(format, name, (path) => writeScene(path, scene))
}

export async function exportAllFigures(): Promise<void> {
  const { fits, figures } = useDocument().project
  const folder = await call('dialog:folder', {
    title: 'Choose a folder for the figures. Files of the same names are replaced.'
  })
  if (!folder) return
  const names: string[] = []
  const failures: string[] = []
  for (const figure of [...fits.map(ownFigure), ...figures]) {
    // Some file systems ignore case.
    const name = uniqueName(
      fileName(figure.name),
      names.flatMap((taken) => [
        taken,
        ...(taken.toLowerCase() === fileName(figure.name).toLowerCase() ? [fileName(figure.name)] : [])
      ])
    )
    try {
      await useTasks().track(
        'write',
        `Writing ${name}`,
        writeScene(`${folder}/${name}.${figureOptions.format}`, await freshScene(figure))
      )
      names.push(name)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      failures.push(`“${figure.name}” was not exported. ${error.message}`)
    }
  }
  useNotices().tell(`Exported ${count(names.length, 'figure')} to ${folder}`)
  for (const failure of failures) useNotices().tell(failure, 'error')
}

export async function copyFigure(): Promise<void> {
  await call('clipboard:figure', { drawing: drawingOf((await figureOnShow()).scene), dpi: figureOptions.dpi })
  useNotices().tell('Copied the figure.')
}

export async function copyText(text: string, what: string): Promise<void> {
  await call('clipboard:text', text)
  useNotices().tell(`Copied ${what}.`)
}

async function freshFindings(): Promise<{ answer: Answer; findings: Findings }> {
  const { fit } = useWorkspace()
  const [answer] = fit ? await freshAnswers(ownFigure(fit)) : []
  if (answer?.result?.status !== 'converged')
    throw new InputError(`There are no results to export. ${answer?.refusal ?? 'Make a fit that converges first.'}`)
  return {
    answer,
    findings: { name: answer.fit.name, result: answer.result, quantity: quantitiesOf(answer.project, answer.fit) }
  }
}

async function writeReport(path: string, answer: Answer, findings: Findings): Promise<void> {
  const { pages, hints } = (await loadFonts()).reportOf(answer, findings)
  await call('pages:write', { path, pages }, 'write')
  // The labels in a table are in no figure, whose hints would have told of a missing letter.
  if (findings.result.groups) for (const hint of hints) useNotices().tell(hint, 'warning')
}

export async function exportResults(kind: 'pdf' | 'tex' | 'md' | 'json' | 'csv' | 'xlsx' | 'py'): Promise<void> {
  const { answer, findings } = await freshFindings()
  const texts = {
    tex: () => latexTable(findings),
    md: () => markdownTable(findings),
    json: () => `${JSON.stringify(findings.result, null, 2)}\n`,
    py: () => askEngine('fit:script', resolveFit(answer.project, answer.fit), {})
  }
  await exportAs(kind, kind === 'py' ? findings.name : `${findings.name} results`, async (path) => {
    if (kind === 'pdf') return writeReport(path, answer, findings)
    if (kind === 'csv' || kind === 'xlsx') return call('rows:write', { path, rows: sheetRows(findings) })
    return call('text:write', { path, text: await texts[kind]() })
  })
}

export async function copyResults(kind: 'tex' | 'md'): Promise<void> {
  await copyText((kind === 'tex' ? latexTable : markdownTable)((await freshFindings()).findings), 'the table')
}

/** For pasting into a spreadsheet. */
export async function copyGroups(): Promise<void> {
  const { result, quantity } = (await freshFindings()).findings
  const table = groupTable(result, quantity)
  if (!table) throw new InputError('This fit has no groups.')
  const lines = groupRows(table).map((cells) => cells.map(tabbedCell).join('\t'))
  await copyText(`${lines.join('\n')}\n`, 'the table of groups with all its digits')
}

export async function exportTable(table: Table, kind: 'csv' | 'xlsx'): Promise<void> {
  await requireCurrent(table.columns.map(({ id }) => id))
  const { name, columns, excluded } = useDocument().project.tables.find(({ id }) => id === table.id) ?? table
  const marks = new Float64Array(columns[0].values.length)
  for (const row of excluded) marks[row] = 1
  const all = [
    ...columns.map(({ name, unit, values, text }) => ({ name, unit, values, text })),
    ...(excluded.length ? [{ name: 'Excluded', unit: '', values: marks }] : [])
  ]
  return exportAs(kind, name, (path) => call('table:write', { path, columns: all }, 'write'))
}
