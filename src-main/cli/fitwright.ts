import { CommanderError } from 'commander'
import { useCodeCache } from './code-cache'
import { buildProgram } from './program'
import { EXIT, explain, setExit } from './terminal'

useCodeCache()
// A reader such as `head` may close the pipe early.
process.stdout.on('error', () => process.exit())

buildProgram()
  // Under ELECTRON_RUN_AS_NODE, commander would otherwise expect the arguments of an Electron app.
  .parseAsync(process.argv, { from: 'node' })
  .catch((error: unknown) =>
    error instanceof CommanderError ? setExit(error.exitCode === 0 ? EXIT.done : EXIT.badInput) : explain(error)
  )
