/** Bad input. The message names the place and the remedy, and is shown to the user as it is. */
export class InputError extends Error {
  override readonly name: string = 'InputError'
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
