import { parseDocument as parseYaml, visit } from 'yaml'
import { InputError, messageOf } from '@shared/input-error'
import { asStandardYaml } from './standard-yaml'

/** The YAML parser needs some hundred times a file's size in memory. */
const MOST_CHARACTERS = 4 * 2 ** 20
/** Each alias is looked up through the whole file. */
const MOST_ALIASES = 200
const OPTIONS = { logLevel: 'error', merge: true, uniqueKeys: false } as const

/** The file as plain data. Python's tags are ignored, and of a repeated key the last counts, as in kafe2. */
export function parseDocument(text: string): unknown {
  if (text.length > MOST_CHARACTERS)
    throw new InputError(
      `it is larger than ${MOST_CHARACTERS / 2 ** 20} MB, which is the limit for YAML. Open the data as a table.`
    )
  try {
    const document = parseYaml(asStandardYaml(text, MOST_CHARACTERS), OPTIONS)
    if (document.errors.length > 0) throw document.errors[0]
    let aliases = 0
    visit(document, { Alias: () => void aliases++ })
    if (aliases > MOST_ALIASES) throw new Error(`it has more than ${MOST_ALIASES} aliases`)
    return document.toJS()
  } catch (error) {
    throw new InputError(`it is not valid YAML (${messageOf(error).split('\n')[0].replace(/:$/, '')}). Correct it.`)
  }
}
