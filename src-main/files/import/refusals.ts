import { InputError } from '@shared/input-error'

export function damaged(): never {
  throw new InputError('it is damaged or was not saved completely. Copy or save it again.')
}

export function encrypted(): never {
  throw new InputError('it is protected by a password. Save a copy without one, and open that.')
}

/** For a sound container whose workbook the library gives up on, which need not be the file's fault. */
export function unreadableWorkbook(): never {
  throw new InputError(
    'its workbook could not be read. Open it in the program that made it and save it again as XLSX or CSV.'
  )
}

/** A binary format's reader runs off the end of a file that was cut short. */
export function withinBounds<Result>(read: () => Result): Result {
  try {
    return read()
  } catch (error) {
    if (error instanceof RangeError) damaged()
    throw error
  }
}
