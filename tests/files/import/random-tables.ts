/** Writes a known table as people and instruments would, leaving out only what no reader could decide. */
import fc from 'fast-check'
import iconv from 'iconv-lite'
import { type Cell, workbook } from './support'

export interface Expected {
  name: string
  unit: string
  values: number[]
  errorOf?: number
}

const NAMES = ['Voltage', 'Höhe', 'Fall time', 'x', 'y', 'Current', 'Température', 'T', 'm', 'rate']
const UNITS = ['s', 'mV', '°C', 'µA', 'm/s', 'kg', 'Hz', '%']
const MISSING = ['', 'NaN', 'n/a', '--', '#N/A', '#DIV/0!', 'NA', '#WERT!']
const PREAMBLES = [
  [],
  [['Pendulum experiment, second attempt']],
  [['Operator: Kim'], ['Gain: 10'], ['Date: 2024-03-01']],
  [
    ['Model', 'DS-100'],
    ['Gain', '10'],
    ['Averages', '64'],
    ['Date', '2024-03-01']
  ],
  [['# written by the logger'], ['# bias = 450 V']]
]

const columnForms = fc.record({
  unit: fc.constantFrom(...UNITS),
  /** Never three, at which a mark might also group thousands. */
  decimals: fc.constantFrom(0, 1, 2, 4),
  spelling: fc.constantFrom('fixed', 'fixed', 'grouped', 'exponent', 'fortran'),
  error: fc.constantFrom('none', 'none', 'none', 'plus-minus', 'concise', 'prefix', 'suffix', 'bare'),
  digits: fc.array(
    fc.integer({ min: -9_999_999, max: 9_999_999 }).filter((n) => !/^-999+0*$/.test(String(n))),
    { minLength: 12, maxLength: 12 }
  ),
  gap: fc.option(fc.record({ row: fc.nat(11), mark: fc.constantFrom(...MISSING) }), { freq: 2 }),
  shorterBy: fc.constantFrom(0, 0, 0, 1, 2)
})

const tableForms = fc.record({
  names: fc.shuffledSubarray(NAMES, { minLength: 4, maxLength: 4 }),
  columns: fc.array(columnForms, { minLength: 1, maxLength: 3 }),
  rows: fc.integer({ min: 5, max: 12 }),
  axis: fc.constantFrom('number', 'number', 'date', 'clock'),
  header: fc.constantFrom('none', 'names', 'round', 'square', 'slash', 'row', 'bracketed-row', 'in-cells'),
  decimal: fc.constantFrom('.', ','),
  thousands: fc.constantFrom('mark', '\u00a0', "'"),
  minus: fc.constantFrom('-', '-', '−'),
  preamble: fc.constantFrom(...PREAMBLES),
  blankRow: fc.option(fc.integer({ min: 1, max: 4 })),
  footer: fc.constantFrom('none', 'none', 'mean', 'remark')
})

type Forms = typeof tableForms extends fc.Arbitrary<infer T> ? T : never
type ColumnForms = Forms['columns'][number]

interface Written extends Expected {
  heading: string
  cells: string[]
  /** The cells hold nothing but their number. */
  isBare: boolean
}

function spell(digits: number, decimals: number, spelling: string, forms: Forms): string {
  const size = Number(`${Math.abs(digits)}e-${decimals}`)
  const [whole, fraction] = size.toFixed(decimals).split('.')
  const group = forms.thousands !== 'mark' ? forms.thousands : forms.decimal === '.' ? ',' : '.'
  const text =
    spelling === 'exponent' || spelling === 'fortran'
      ? size
          .toExponential(7)
          .replace('e', spelling === 'fortran' ? 'D' : 'E')
          .replace('.', forms.decimal)
      : (spelling === 'grouped' && fraction ? whole.replace(/\B(?=(\d{3})+$)/g, group) : whole) +
        (fraction ? forms.decimal + fraction : '')
  return (digits < 0 ? forms.minus : '') + text
}

function axisColumn(forms: Forms): Written {
  const steps = Array.from({ length: forms.rows }, (_, n) => n)
  const name = forms.names[0]
  if (forms.axis === 'number') {
    const cells = steps.map((n) => spell(25 * n, 1, 'fixed', forms))
    return { name, heading: name, unit: '', values: steps.map((n) => 2.5 * n), cells, isBare: true }
  }
  // The clock passes midnight, and the date the end of a leap February.
  const stamps = steps.map((n) => new Date(Date.UTC(2024, 1, 29, 23, 59, 15 * n)).toISOString())
  const cells = stamps.map((stamp) => stamp.slice(forms.axis === 'date' ? 0 : 11, 19).replace('T', ' '))
  return { name, heading: name, unit: 's', values: steps.map((n) => 15 * n), cells, isBare: false }
}

function valueColumns(column: ColumnForms, name: string, index: number, forms: Forms): Written[] {
  const { decimals, gap } = column
  const hasNames = forms.header !== 'none'
  const unit = hasNames && forms.header !== 'names' ? column.unit : ''
  const typedUnit = forms.header === 'in-cells' ? ` ${unit}` : ''
  const isInCell = column.error === 'plus-minus' || column.error === 'concise'
  const rows = Array.from({ length: forms.rows }, (_, n) => n)
  const isGap = (n: number) => n === gap?.row || n >= forms.rows - column.shorterBy
  const errorDigits = (n: number) => 1 + ((n * 7) % 9)
  const valuesOf = (digits: (n: number) => number) =>
    rows.map((n) => (isGap(n) ? NaN : Number(`${digits(n)}e-${decimals}`)))
  const cellsOf = (cell: (n: number) => string) =>
    rows.map((n) => (!isGap(n) ? cell(n) + typedUnit : n === gap?.row ? gap.mark : ''))
  const errorText = (n: number) => spell(errorDigits(n), decimals, 'fixed', forms)
  const cells = cellsOf((n) => {
    const text = spell(column.digits[n], decimals, isInCell ? 'fixed' : column.spelling, forms)
    return !isInCell ? text : column.error === 'concise' ? `${text}(${errorDigits(n)})` : `(${text} ± ${errorText(n)})`
  })
  const shown = hasNames ? name : `Column ${index + 1}`
  const value = {
    name: shown,
    heading: name,
    unit,
    values: valuesOf((n) => column.digits[n]),
    cells,
    isBare: !isInCell && !typedUnit
  }
  const error = { unit, values: valuesOf(errorDigits), errorOf: index, isBare: !typedUnit }
  if (isInCell) return [value, { ...error, name: `${shown} uncertainty`, heading: '', cells: [] }]
  if (column.error === 'none' || !hasNames) return [value]
  const heading = { prefix: `u(${name})`, suffix: `${name}_err`, bare: 'error' }[column.error as string]!
  return [value, { ...error, name: heading, heading, cells: cellsOf(errorText) }]
}

function headerRows(columns: Written[], style: Forms['header']): string[][] {
  const around = { round: ' (_)', square: ' [_]', slash: ' / _' }[style as string]
  const names = columns.map(({ heading, unit }) => (unit && around ? heading + around.replace('_', unit) : heading))
  const units = columns.map(({ unit }) => (style === 'row' ? unit || '-' : `[${unit || '-'}]`))
  return style === 'none' ? [] : style.endsWith('row') ? [names, units] : [names]
}

/** `cell` turns the text of a measurement into what the file holds. */
function layOut<T>(forms: Forms, cell: (column: Written, row: number) => T) {
  const all = [axisColumn(forms)]
  if (forms.header === 'none') all[0].name = 'Column 1'
  forms.columns.forEach((column, n) => all.push(...valueColumns(column, forms.names[n + 1], all.length, forms)))
  const columns = all.filter(({ cells }) => cells.length > 0)
  const body: (T | string)[][] = columns[0].cells.map((_, row) => columns.map((column) => cell(column, row)))
  if (forms.blankRow) body.splice(forms.blankRow, 0, [])
  if (forms.footer === 'mean') body.push(columns.map((_, n) => (n === 0 ? 'Mean' : spell(125, 1, 'fixed', forms))))
  if (forms.footer === 'remark') body.push([], ['End of measurement'])
  let errors = 0
  const expected: Expected[] = all.map(({ name, unit, values, errorOf }) => ({
    name: name === 'error' && ++errors > 1 ? `error ${errors}` : name,
    unit,
    values,
    errorOf
  }))
  const head = [...forms.preamble, ...(forms.preamble.length > 0 ? [[]] : []), ...headerRows(columns, forms.header)]
  return { rows: [...head, ...body], expected }
}

const textForms = fc.record({
  separator: fc.constantFrom(',', ';', '\t', '  '),
  quotesAll: fc.boolean(),
  declares: fc.constantFrom(false, false, false, true),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  endsLine: fc.boolean(),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  addBOM: fc.boolean()
})

export const textFiles = fc.tuple(tableForms, textForms).map(([table, text]) => {
  const bySpaces = text.separator === '  '
  const forms = { ...table, minus: text.encoding === 'windows-1252' ? '-' : table.minus }
  const { rows, expected } = layOut(forms, ({ cells }, row) => cells[row] || (bySpaces ? 'NaN' : ''))
  const quoted = (cell: string) =>
    !cell.startsWith('# ') && (text.quotesAll || cell.includes(bySpaces ? ' ' : text.separator)) ? `"${cell}"` : cell
  const lines = rows.map((cells) => cells.map(quoted).join(text.separator))
  if (text.declares && !bySpaces) lines.unshift(`sep=${text.separator}`)
  const contents = lines.join(text.lineEnd) + (text.endsLine ? text.lineEnd : '')
  const bytes = iconv.encode(contents, text.encoding, { addBOM: text.addBOM })
  return { bytes, expected, [fc.toStringMethod]: () => `${text.encoding}:\n${lines.join('\n')}` }
})

const workbookForms = fc.record({
  type: fc.constantFrom('xlsx', 'xlsx', 'biff8', 'ods'),
  top: fc.nat(3),
  left: fc.nat(3),
  numbersAsText: fc.boolean(),
  notesFirst: fc.boolean()
})

export const workbookFiles = fc.tuple(tableForms, workbookForms).map(([forms, book]) => {
  const { rows, expected } = layOut<Cell>(forms, ({ cells, values, isBare }, row) =>
    isBare && !book.numbersAsText && !Number.isNaN(values[row])
      ? { t: 'n', v: values[row], z: '0.0' }
      : cells[row] || null
  )
  const data = [
    ...Array<Cell[]>(book.top).fill([]),
    ...rows.map((cells) => [...Array<Cell>(book.left).fill(null), ...cells])
  ]
  const sheets = { ...(book.notesFirst && { Notes: [['Lab 3'], ['Room', 21], ['Group', 4]] }), Data: data }
  return {
    bytes: workbook(sheets, book.type),
    expected,
    [fc.toStringMethod]: () => `${book.type}:\n${data.map((cells) => JSON.stringify(cells)).join('\n')}`
  }
})
