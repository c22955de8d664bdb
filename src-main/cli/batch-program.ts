/** The commands for batches and kinetics. */
import { type Command, Option } from 'commander'
import { BOOTSTRAP_METHODS, METHODS } from '@shared/contract/methods'
import { PRESETS } from '@shared/figure/presets'
import { LIMITS } from '@shared/limits'
import { numberFrom, wholeNumber } from './arguments'

const choice = (flags: string, help: string, choices: readonly string[]): Option =>
  new Option(flags, help).choices(choices)
const whole = (flags: string, help: string, least = 0, most?: number): Option =>
  new Option(flags, help).argParser(wholeNumber(flags.split(' ')[0], least, most))
const real = (flags: string, help: string): Option =>
  new Option(flags, help).argParser((text) => numberFrom(text, flags.split(' ')[0]))
const seed = (): Option => whole('--seed <n>', 'the random seed (default: 0)', Number.MIN_SAFE_INTEGER)

function withModel(command: Command): Command {
  return command
    .optionsGroup('Model:')
    .option('--model <formula|name>', 'a formula, byo, byo_amount, first_order, first_order_amount or a library name')
    .option('--variable <name>', 'what the formula calls x (default: x, else c, else t)')
    .option('--curve <irf=file>', 'measured curves that the formula calls')
    .option('--fix <t=90>', 'hold parameters at these values')
}

function withFitting(command: Command): Command {
  return withModel(command)
    .option('--bounds <k=0:inf,A=0:1>', 'limits on parameters')
    .option('--start <k=1>', 'start values; found for each row unless given')
    .option('--derived <kA=k*A>', 'quantities computed from the parameters')
    .option('--exclude-zeros', 'leave out values of 0')
    .addOption(choice('--method <name>', 'the minimiser of every fit and refit (default: auto, the fastest)', METHODS))
    .optionsGroup('Analyses of each row:')
    .addOption(whole('--bootstrap <n>', 'the number of resamples', 0, LIMITS.resamples))
    .addOption(choice('--bootstrap-method <name>', 'how to resample (default: data)', BOOTSTRAP_METHODS))
    .option('--groups <a,a,b,b>', 'for stratified: a label for each sample (default: equal x)')
    .addOption(whole('--keep-records <n>', 'how many refits "fitwright row" prints (default: all)'))
    .option('--keep-data', 'print the resampled data with them')
    .option('--replicates [1,2,1,2]', 'fit each set of samples alone: a label for each (default: the nth at each x)')
    .addOption(whole('--convergence <n>', 'the number of refits from random starts', 0, LIMITS.resamples))
    .option('--start-ranges <k=0:10>', 'where those starts are drawn (default: 0:1)')
    .option('--pair <k,A>', 'the parameters whose identifiability is measured')
    .addOption(seed())
    .optionsGroup('Running:')
    .option('--out <folder>', 'where the results go; a run that was stopped goes on from there')
    .addOption(whole('--jobs <n>', 'the number of threads (default: all cores)', 1, 1024))
    .option('--shard <I/N>', 'do only part I of N; "fitwright merge" then writes the summary')
    .option('--overwrite', 'discard what the folder holds of earlier runs')
}

export function addBatchCommands(program: Command): void {
  const batch = program
    .command('batch')
    .description('fit each row of a table, or go on with the batch in a folder')
    .argument('<table|folder>')
    .option('--x <1,2,5|file>', 'the x of each sample, or a table of samples and their x (default: the header)')
    .option('--sigmas <table>', 'the uncertainty of each value, in a table of the same shape')
    .option('--truth <table>', 'true parameters of simulated rows, for the coverage')
    .option('--by-column', 'each column is a series, under its name')
    .option('--header', 'the first row is a header (default: detected)')
    .option('--no-header', 'the first row is a series')
    .option('--sheet <name>', 'the sheet of a workbook')
    .addOption(whole('--top <n>', 'fit only the first rows', 1))
    .option('--names <a,b>', 'fit only these rows')
    .option('--settings <config.json>', 'take the settings of an earlier batch; options override them')
  withFitting(batch).action(async (table, options) => (await import('./batch-command')).batchCommand(table, options))

  const map = program
    .command('map')
    .description('simulate over two parameters and fit, to see what a design can determine')
    .option('--x <1,2,5>', 'the planned x values (default: those of the k-seq paper)')
    .option('--axes <k=0.1:1000:log,A=0.01:1:log>', 'the two parameters and their ranges')
    .addOption(whole('--rows <n>', 'about how many rows (default: 10201)', 1))
    .option('--random', 'random pairs in place of a grid')
    .addOption(real('--noise <sd>', 'Gaussian noise of constant size'))
    .addOption(real('--relative-noise <share>', 'Gaussian noise relative to the value (default: 0.2)'))
    .option('--keep-negative', 'do not set negative values to 0')
  withFitting(map).action(async (options) => (await import('./batch-command')).mapCommand(options))

  program
    .command('merge')
    .description('write the summary of a batch from its shards')
    .argument('<folders...>')
    .option('--out <folder>', 'where to gather them (default: the first)')
    .option('--export <file>', 'also write the summary as .csv or .xlsx')
    .action(async (folders, options) => (await import('./batch-command')).mergeCommand(folders, options))

  program
    .command('row')
    .description('print one row of a batch as JSON, with its records')
    .argument('<folder>')
    .argument('<name>')
    .action(async (folder, name) => (await import('./batch-command')).rowCommand(folder, name))

  program
    .command('plot')
    .description('draw the results of a batch')
    .argument('<folder>')
    .requiredOption('--out <figure>', '.pdf, .svg or .png')
    .addOption(
      choice('--kind <name>', 'what to draw (default: hexagons for a map, curves for a row, else points)', [
        'points',
        'hexagons',
        'ranked',
        'curves',
        'loss'
      ])
    )
    .option('--x <column>', 'a column of the summary')
    .option('--y <column>', 'another')
    .option('--color <column>', 'the column that gives the colour')
    .addOption(choice('--log <axes>', 'which axes are logarithmic', ['none', 'x', 'y', 'xy']))
    .option('--filter <conditions>', 'such as "k>10 gamma<1"')
    .option('--row <name>', 'the row, for curves and loss')
    .addOption(choice('--records <kind>', 'the refits that those show', ['bootstrap', 'convergence']))
    .addOption(choice('--preset <name>', 'the size and fonts of the figure', Object.keys(PRESETS)))
    .option('--style <file>', 'a JSON file of figure settings')
    .addOption(whole('--dpi <n>', 'the resolution of a PNG (default: 300)', 10, 4800))
    .action(async (folder, options) => (await import('./plot-command')).plotCommand(folder, options))

  const simulate = program
    .command('simulate')
    .description('simulate the reads of a pool of sequences')
    .requiredOption('--out <folder>', 'for x.csv, Y.csv, dna_amount.csv and truth.csv')
    .option('--x <-1,2e-6>', 'the concentration of each sample, below 0 for the input pool')
    .addOption(whole('--sequences <n>', 'the size of the pool (default: 1000)', 1, LIMITS.rows))
    .addOption(real('--depth <reads>', 'reads per sequence and sample (default: 40)'))
    .option(
      '--draw <k=lognormal:10:1000>',
      'for p0 and each parameter: lognormal:LOW:HIGH, uniform:LOW:HIGH or a number'
    )
    .option('--from <summary.csv>', 'draw whole rows of earlier results')
    .addOption(real('--noise <sd>', 'Gaussian noise on the total amounts'))
    .addOption(real('--relative-noise <share>', 'the same, relative to them'))
    .option('--expected', 'also write the noiseless fractions, amounts and composition')
    .addOption(seed())
  withModel(simulate).action(async (options) => (await import('./kinetics-commands')).simulateCommand(options))

  program
    .command('fractions')
    .description('turn a table of counts, or count files, into reacted fractions')
    .argument('<counts...>')
    .requiredOption('--out <file.csv>', 'where the fractions go')
    .requiredOption('--amounts <1,2|file>', 'the measured total of each sample, or the spike-in added to it')
    .option('--x <-1,2e-6|file>', 'the concentration of each sample, below 0 for the input pool')
    .option('--inputs <a,b>', 'the samples of the input pool, by name')
    .addOption(choice('--average <kind>', 'over several input samples (default: median)', ['median', 'mean']))
    .option('--spike-in <sequence>', 'quantify by this sequence, and not by the totals')
    .addOption(whole('--radius <n>', 'how far a spike-in read may be from it (default: 2)'))
    .addOption(choice('--distance <kind>', 'between sequences (default: edit)', ['edit', 'hamming']))
    .option('--totals-before-filters', 'the totals describe all reads, not only those that are kept')
    .optionsGroup('Filters:')
    .option('--drop-samples <a,b>', 'leave out these samples')
    .option('--keep-spike-in', 'keep the spike-in reads as sequences')
    .addOption(whole('--min-length <n>', 'the shortest sequence to keep'))
    .addOption(whole('--max-length <n>', 'the longest'))
    .option('--drop-ambiguous', 'leave out sequences with other letters than A, C, G, T and U')
    .option('--drop-singletons', 'leave out sequences with one read in all')
    .addOption(whole('--min-samples <n>', 'keep sequences seen in at least this many samples', 1))
    .option('--centre <sequence>', 'keep only sequences near this one')
    .addOption(whole('--centre-radius <n>', 'how near (default: 2)'))
    .action(async (paths, options) => (await import('./kinetics-commands')).fractionsCommand(paths, options))
}
