import { finiteOrNull } from '@shared/numeric/arrays'
import { columnRows } from '@shared/report/csv'
import { aligned } from '@shared/report/text-report'
import { describeSuggestion, suggestColumns, type Suggestion } from '@shared/table/suggestion'
import { type ImportedTable, type ImportOptions, importOptionsSchema } from '@shared/table/table'
import { count } from '@shared/words'
import { importFile } from '../files/import/import-table'
import { refuseOverwriting } from './targets'
import { progressLine, tell } from './terminal'

const SHOWN_ROWS = 10

/** Reads a file with the importer's options among those of a command, and passes its notes on to the user. */
export async function readTable(
  path: string,
  given: ImportOptions
): Promise<{ table: ImportedTable; options: ImportOptions; notes: string[] }> {
  const options = importOptionsSchema.strip().parse(given)
  const progress = progressLine()
  const table = await importFile(path, options, (share) =>
    progress.show(`Reading ${Math.round(100 * share)} %`)
  ).finally(progress.end)
  const notes = table.notes.map(({ message, remedy }) => {
    const flags = Object.entries(remedy?.options ?? {}).map(([key, value]) => {
      const flag = `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`
      return value === true ? flag : `${flag} ${/^[\w:.-]+$/.test(String(value)) ? value : JSON.stringify(value)}`
    })
    return flags.length > 0 ? `${message} To change that: ${flags.join(' ')}` : message
  })
  for (const note of notes) tell(`Note: ${note}`)
  return { table, options, notes }
}

/** As `fit` takes them: the two variables of a grid have a comma between them. */
function namesOf(columns: ImportedTable['columns'], { x, y, xerr, yerr }: Suggestion): Record<string, string | null> {
  const nameOf = (index: number | undefined): string | null => (index === undefined ? null : columns[index].name)
  return { x: x.map(nameOf).join() || null, y: nameOf(y), xerr: nameOf(xerr), yerr: nameOf(yerr) }
}

export async function tableCommand(
  path: string,
  options: ImportOptions & { json?: boolean; out?: string }
): Promise<void> {
  refuseOverwriting([path], { out: options.out })
  const { table, notes } = await readTable(path, options)
  const { columns, sheets, used, blocks } = table
  const suggestion = suggestColumns(columns)
  const rows = columns[0].values.length
  if (options.out)
    await (
      await import('../files/export/sheet-file')
    ).writeSheet(options.out, { rows, columns: columns.length, cells: columnRows(columns) })
  if (options.json) {
    const listed = columns.map(({ values, errorOf, ...column }) => ({
      ...column,
      errorOf: errorOf === undefined ? undefined : columns[errorOf].name,
      values: Array.from(values, finiteOrNull)
    }))
    return console.log(
      JSON.stringify({
        columns: listed,
        notes,
        sheets,
        used,
        blocks,
        suggested: suggestion && namesOf(columns, suggestion)
      })
    )
  }
  const first = [...columnRows(columns.map((column) => ({ ...column, values: column.values.subarray(0, SHOWN_ROWS) })))]
  console.log(`${count(rows, 'row')}, ${count(columns.length, 'column')}`)
  console.log(
    aligned(first.map((cells) => cells.map((cell) => String(cell ?? '').replace(/\p{Cc}/gu, ' ')))).join('\n')
  )
  if (rows > SHOWN_ROWS) console.log('  …')
  const choice = suggestion && describeSuggestion(columns, suggestion)
  if (choice) console.log(choice)
  const others = blocks
    .filter(({ role }) => role === 'table')
    .map(({ cell, range, label }) => [`--block ${cell}`, range, label])
  if (others.length > 0) console.log(['Other tables:', ...aligned(others)].join('\n'))
}
