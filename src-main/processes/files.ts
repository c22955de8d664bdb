/** The utility process that reads and writes files. */
import type { FILE_CHANNELS } from '@shared/contract/channels'
import { columnRows } from '@shared/report/csv'
import { writeAtomically } from '../files/disk'
import { writeFigure, writePages } from '../files/export/figure-file'
import { writeSheet } from '../files/export/sheet-file'
import { importBytes, importFile } from '../files/import/import-table'
import { readProject, saveProject } from '../files/project-store'
import { serve } from './serve'

const done = (): undefined => undefined

serve<typeof FILE_CHANNELS>({
  'table:import': ({ path, options }, progress) => importFile(path, options, (share) => progress('Reading', share)),
  'table:paste': ({ text }) => importBytes(Buffer.from(text), 'the pasted text', { encoding: 'utf-8' }),
  'table:write': ({ path, columns }) =>
    writeSheet(path, { rows: columns[0].values.length + 1, columns: columns.length, cells: columnRows(columns) }).then(
      done
    ),
  'project:open': ({ path }) => readProject(path),
  'project:save': ({ path, project }) => saveProject(path, project).then(done),
  'kafe2:open': async ({ path }) => (await import('../files/kafe2/open')).readKafe2(path),
  'figure:write': ({ path, drawing, ...options }) => writeFigure(path, drawing, options).then(done),
  'figure:png': async ({ drawing, dpi }) => (await import('../files/export/png')).pngOf(drawing, dpi),
  'pages:write': ({ path, pages }) => writePages(path, pages).then(done),
  'rows:write': ({ path, rows }) =>
    writeSheet(path, { rows: rows.length, columns: rows[0].length, cells: rows }).then(done),
  'text:write': ({ path, text }) => writeAtomically(path, text).then(done)
})
