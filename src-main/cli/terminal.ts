import { fstatSync } from 'node:fs'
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

/** Whether results and messages end up in one place: a terminal, or one file or pipe after 2>&1. */
export function sharesOneStream(): boolean {
  if (process.stdout.isTTY && process.stderr.isTTY) return true
  const [out, err] = [1, 2].map((descriptor) => fstatSync(descriptor, { bigint: true }))
  // Windows gives a pipe no number.
  return out.ino !== 0n && out.ino === err.ino && out.dev === err.dev
}
