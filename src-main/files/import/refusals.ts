import { InputError } from '@shared/input-error'

export function damaged(): never {
  throw new InputError('it is damaged or was not saved completely. Copy or save it again.')
}

export function encrypted(): never {
  throw new InputError('it is protected by a password. Save a copy without one, and open that.')
}

export function notWorkbook(): never {
  throw new InputError(
    'it is damaged, or is not a workbook. Open it in the program that made it and save it again as XLSX or CSV.'
  )
}
