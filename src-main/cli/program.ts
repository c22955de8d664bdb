/** The commands and their options. Each command's code is loaded when it is called, which keeps the start quick. */
import { Command, Option } from 'commander'
import { X_VALUES } from '@shared/contract/methods'
import { PRESETS } from '@shared/figure/presets'
import { version } from '../../package.json'
import { wholeNumber } from './arguments'
import { addBatchCommands } from './batch-program'

const choice = (flags: string, help: string, choices: readonly string[]): Option =>
  new Option(flags, help).choices(choices)

const collected = (text: string, earlier: string[] = []): string[] => [...earlier, text]

function withGroupOptions(command: Command): Command {
  return command
    .optionsGroup('Groups and replicates:')
    .option('--group <column>', 'a column of labels that divides the rows')
    .addOption(
      choice('--replicates <which>', 'which columns or files are one curve (default: names)', ['names', 'all', 'none'])
    )
    .option('--local <A,k>', 'the parameters with a value for each group (default: all)')
    .option('--shared <c>', 'the parameters with one value for all, in place of --local')
    .option('--known <T,c=column>', "constants of each group: the number in its name, or a column's value")
    .option('--compare <k>', 'test whether these parameters differ between the groups')
    .addOption(choice('--weights <rule>', 'weights by the model, in place of uncertainties', ['1/y', '1/y^2']))
    .option('--lack-of-fit', 'test the model against the scatter of replicates')
}

function withImportOptions(command: Command): Command {
  return command
    .optionsGroup('Reading the file (all detected unless given):')
    .option('--sheet <name>', 'a sheet, spectrum, array or packed file, by name or number')
    .option('--block <cell>', 'one of several tables in a sheet, by any of its cells, such as F12')
    .option('--range <cells>', 'the cells that hold the table, such as B3:D40')
    .option('--header-row <n>', 'the row of the column names; 0 for none', wholeNumber('--header-row'))
    .addOption(
      choice('--separator <name>', 'what stands between cells', ['tab', 'semicolon', 'comma', 'pipe', 'spaces', 'none'])
    )
    .addOption(choice('--decimal <mark>', 'the decimal mark', ['point', 'comma']))
    .option('--encoding <name>', 'such as utf-8, utf-16le or windows-1252')
    .addOption(choice('--date-order <order>', 'how 01/02/2024 is read', ['day-first', 'month-first']))
    .addOption(choice('--quantities-in <lines>', 'whether each quantity is a column or a row', ['columns', 'rows']))
    .option('--keep-summary-rows', 'keep rows that look like a mean or a sum')
}

function withOutputOptions(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option('--json', 'print the result as JSON')
    .option('--out <figure>', 'write the figure as .pdf, .svg or .png')
    .addOption(choice('--preset <name>', 'the size and fonts of the figure', Object.keys(PRESETS)))
    .addOption(
      choice('--plot <kind>', 'what the figure shows', [
        'fit',
        'data',
        'profiles',
        'contours',
        'corner',
        'correlation',
        'bootstrap'
      ])
    )
    .option('--style <file>', 'a JSON file of figure settings')
    .option('--dpi <n>', 'the resolution of a PNG (default: 300)', wholeNumber('--dpi', 10, 4800))
    .option('--preview', 'write a PNG beside the PDF')
    .option('--report <file>', 'write the results as .pdf, .tex, .md, .csv, .xlsx or .json')
    .option('--save <project>', 'save a .fitwright project')
    .option('--python <script>', 'write a Python script that repeats the fit')
}

export function buildProgram(): Command {
  const program = new Command('fitwright').description('Fit models to measurements.').version(version).exitOverride()
  withOutputOptions(
    program
      .command('run')
      .description('fit requests (.json), projects (.fitwright) or kafe2 files (.yml)')
      .argument('<files...>')
  ).action(async (files, options) => (await import('./run-command')).runCommand(files, options))

  const fit = program
    .command('fit')
    .description('fit a data file, or several as groups; a column is its name, or its number from 1')
    .argument('<files...>')
    .option('--x <column>', 'the variable, or several separated by commas')
    .option('--y <columns>', 'the measured values; several, as in a,b or 2:10, are groups', collected)
    .option('--y-imag <column>', 'the imaginary part of complex values')
    .option('--phase <column>', 'the phase of complex values, with --y as the modulus')
    .option('--curve <irf=column|file>', 'measured curves that the formula calls')
    .option('--xerr <column|number>', 'the uncertainty of x; also 2% or none')
    .option('--yerr <column|number>', 'the uncertainty of y; also 2% or none')
    .addOption(
      choice('--x-values <meaning>', 'whether an uncertain x was dialled in or read off (default: set)', X_VALUES)
    )
    .option('--model <formula|name>', 'a formula, or a name from "fitwright models"')
    .option('--start <a=1,b=2>', 'start values; found automatically unless given')
    .option('--fix <a=1>', 'hold parameters at these values')
    .option('--bounds <k=0:inf>', 'limits on parameters')
    .option('--profile', 'add asymmetric errors')
  withImportOptions(withOutputOptions(withGroupOptions(fit))).action(async (files, options) =>
    (await import('./fit-command')).fitCommand(files, options)
  )

  withImportOptions(
    program
      .command('table')
      .description('show what the importer reads from a file')
      .argument('<file>')
      .option('--json', 'print all of it as JSON')
      .option('--out <file>', 'write it as .csv or .xlsx')
  ).action(async (file, options) => (await import('./table-command')).tableCommand(file, options))

  addBatchCommands(program)

  program
    .command('models')
    .description('list the model library')
    .option('--json', 'print it as JSON')
    .action(async (options) => (await import('./models-command')).modelsCommand(options))

  program
    .command('schema')
    .description('print the JSON Schema of a request')
    .action(async () => (await import('./schema-command')).schemaCommand())
  return program
}
