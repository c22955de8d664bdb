/** XML as a tree. The parser knows only the five built-in entities, so a file can neither swell nor fetch anything. */
import sax from 'sax'
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { grouped } from '@shared/words'
import { refuseSize } from '../../grid'

export interface XmlElement {
  /** Without the prefix of a namespace. */
  name: string
  attributes: Record<string, string | undefined>
  content: (XmlElement | string)[]
  line: number
}

const DEEPEST = 100

export function parseXml(text: string): XmlElement {
  const parser = sax.parser(true)
  const document: XmlElement = { name: '', attributes: {}, content: [], line: 1 }
  const open = [document]
  const isComplete = (): boolean => open.length === 1 && document.content.length > 0
  const refuse = (): never => {
    throw new InputError(`its XML breaks off or has a mistake in line ${parser.line + 1}. Copy or save it again.`)
  }
  let elements = 0
  parser.onopentag = ({ name, attributes }) => {
    elements++
    if (elements > LIMITS.xmlElements) refuseSize(`${grouped(LIMITS.xmlElements)} XML elements`)
    const element: XmlElement = {
      name: name.slice(name.indexOf(':') + 1),
      attributes: attributes as Record<string, string>,
      content: [],
      line: parser.line + 1
    }
    open[open.length - 1].content.push(element)
    open.push(element)
    if (open.length > DEEPEST) refuse()
  }
  parser.onclosetag = () => open.pop()
  parser.ontext = (part) => open.length > 1 && open[open.length - 1].content.push(part)
  parser.oncdata = parser.ontext
  parser.onerror = refuse
  try {
    parser.write(text.trimStart()).close()
  } catch (error) {
    // What follows the root element does not matter.
    if (!isComplete()) throw error
  }
  return isComplete() ? (document.content[0] as XmlElement) : refuse()
}

export function childrenOf(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  return (parent?.content ?? []).filter(
    (part): part is XmlElement => typeof part !== 'string' && names.includes(part.name)
  )
}

export function childOf(parent: XmlElement | undefined, ...names: string[]): XmlElement | undefined {
  return childrenOf(parent, ...names)[0]
}

/** At any depth, but not within each other. */
export function descendantsOf(parent: XmlElement, ...names: string[]): XmlElement[] {
  return parent.content.flatMap((part) => {
    if (typeof part === 'string') return []
    return names.includes(part.name) ? part : descendantsOf(part, ...names)
  })
}

function allText(part: XmlElement | string): string {
  if (typeof part === 'string') return part
  return part.name === 'BR' ? ' ' : part.content.map(allText).join('')
}

/** With that of the elements inside it. */
export function textIn(element: XmlElement | undefined): string {
  return element ? allText(element).trim() : ''
}
