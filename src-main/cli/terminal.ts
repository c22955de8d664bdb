import { FormulaError } from '@shared/formula/formula-error'
import { InputError } from '@shared/input-error'

export const EXIT = { done: 0, failed: 1, badInput: 2, fault: 3 } as const

/** Of several inputs, the worst outcome counts. */
export function setExit(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), code)
}

/** Text from a file must not reach the terminal as a control sequence. */
export function tell(message: string): void {
  process.stderr.write(`${message.replace(/[^\P{Cc}\n]/gu, ' ')}\n`)
}

export function explain(error: unknown, prefix = ''): void {
  if (error instanceof InputError)
    tell(prefix + error.message + (error instanceof FormulaError ? `\n${error.pointer()}` : ''))
  else
    tell(
      `Fitwright met a fault of its own. Please report it with this text:\n${error instanceof Error ? error.stack : String(error)}`
    )
  setExit(error instanceof InputError ? EXIT.badInput : EXIT.fault)
}

/** Shows progress once the work has taken a second: in place on a terminal, else as a line now and then. */
export function progressLine(): { show(text: string): void; end(): void } {
  let due = Date.now() + 1000
  let isShown = false
  return {
    show(text) {
      if (Date.now() < due) return
      isShown = process.stderr.isTTY
      due = Date.now() + (isShown ? 200 : 10_000)
      process.stderr.write(isShown ? `\r\x1b[K${text}` : `${text}\n`)
    },
    end: () => void (isShown && process.stderr.write('\r\x1b[K'))
  }
}
