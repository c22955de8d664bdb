/** CodeMirror, set up for formulas. */
import {
  acceptCompletion,
  autocompletion,
  closeCompletion,
  type Completion,
  type CompletionSource,
  currentCompletions,
  insertCompletionText,
  startCompletion
} from '@codemirror/autocomplete'
import { insertNewlineKeepIndent, standardKeymap } from '@codemirror/commands'
import { type Extension, StateEffect, StateField } from '@codemirror/state'
import { Decoration, EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view'
import { ordersIn } from '@shared/formula/system/outline'
import { completionsAt, type Offer } from './completion'
import type { Fault } from './faults'
import { FORMULA_THEME } from './formula-theme'
import { type Lexeme, lexemesOf } from './lexemes'
import type { Surroundings } from './words'

export interface FormulaInput {
  setText(text: string): void
  markFault(fault: Fault | undefined): void
  focus(): void
  destroy(): void
}

interface Options {
  label: string
  text: string
  example: string
  surroundings(): Surroundings
  onChange(text: string): void
  /** There is no caret to speak of after `setText`. */
  onCaret(caret: number | undefined): void
  /** The list of completions opened or closed. */
  onList(isOpen: boolean): void
  /** With this, only Shift+Enter starts a new line. */
  onEnter?(): void
}

const setFault = StateEffect.define<Fault | undefined>()
const faultField = StateField.define<Fault | undefined>({
  create: () => undefined,
  update(fault, { effects, docChanged }) {
    const effect = effects.find((candidate) => candidate.is(setFault))
    return effect ? effect.value : docChanged ? undefined : fault
  }
})

const FAULT_MARK = Decoration.mark({ class: 'fault' })
const COMMENT_MARK = Decoration.mark({ class: 'comment' })
const STATE_MARK = Decoration.mark({ class: 'state' })

/** A state that is misspelt would be a parameter, and shows by its colour. */
function stateMarks(surroundings: Options['surroundings']): Extension {
  // This runs at every update, since the shared definitions change outside the editor.
  return EditorView.decorations.of(({ state }) => {
    const text = state.doc.toString()
    const orders = ordersIn(surroundings().scope.definitions, text)
    const isState = ({ kind, text: name }: Lexeme): boolean =>
      (kind === 'name' || kind === 'quoted') && orders.has(name.replaceAll('"', ''))
    const states = orders.size > 0 ? lexemesOf(text).filter(isState) : []
    return Decoration.set(states.map(({ from, to }) => STATE_MARK.range(from, to)))
  })
}

const MARKS: Extension = [
  faultField,
  EditorView.decorations.compute([faultField], (state) => {
    const span = state.field(faultField)?.span
    if (!span) return Decoration.none
    // What is missing at the end of a line is marked on its last character.
    const line = state.doc.lineAt(Math.min(span.from, state.doc.length))
    const to = Math.min(span.to, line.to)
    const from = Math.max(line.from, Math.min(span.from, to - 1))
    return from < to ? Decoration.set(FAULT_MARK.range(from, to)) : Decoration.none
  }),
  EditorView.contentAttributes.compute([faultField], (state): Record<string, string> => {
    const fault = state.field(faultField)
    return fault ? { 'aria-invalid': 'true', 'aria-description': fault.message } : {}
  }),
  EditorView.decorations.compute(['doc'], ({ doc }) => {
    const comments = lexemesOf(doc.toString()).filter(({ kind }) => kind === 'comment')
    return Decoration.set(comments.map(({ from, to }) => COMMENT_MARK.range(from, to)))
  }),
  lineNumbers(),
  EditorView.editorAttributes.compute(['doc'], ({ doc }) => ({ class: doc.lines > 1 ? '' : 'one-line' }))
]

function completionOf({ name, args, help, title, insert }: Offer): Completion {
  return {
    label: name,
    detail: args ? `(${args.join(', ')})` : title,
    type: title && 'titled',
    info: help,
    apply(view, _, from, to) {
      view.dispatch(insertCompletionText(view.state, insert, from, to))
      if (insert.endsWith('.')) startCompletion(view)
    }
  }
}

function completions(surroundings: Options['surroundings']): CompletionSource {
  return ({ state, pos, explicit }) => {
    const found = completionsAt(state.doc.toString(), pos, surroundings(), explicit)
    return found ? { from: found.from, to: found.to, options: found.offers.map(completionOf), filter: false } : null
  }
}

export function createFormulaInput(host: HTMLElement, options: Options): FormulaInput {
  // In a shadow root CodeMirror adopts its style sheet, and needs no inline style element, which the policy forbids.
  const root = host.attachShadow({ mode: 'open' })
  let isOurs = false
  const enter = (view: EditorView): boolean => {
    if (!options.onEnter) return insertNewlineKeepIndent(view)
    closeCompletion(view)
    options.onEnter()
    return true
  }
  const view = new EditorView({
    root,
    parent: root,
    doc: options.text,
    extensions: [
      MARKS,
      stateMarks(options.surroundings),
      FORMULA_THEME,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': options.label, tabindex: '0' }),
      placeholder(options.example),
      // Nothing is selected at first, so that Enter or Tab after a parameter called si never makes it sin(.
      autocompletion({
        override: [completions(options.surroundings)],
        icons: false,
        selectOnOpen: false,
        optionClass: ({ type }) => type ?? ''
      }),
      keymap.of([
        { key: 'Tab', run: acceptCompletion },
        { key: 'Enter', run: enter, shift: insertNewlineKeepIndent },
        ...standardKeymap
      ]),
      EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
        if (docChanged && !isOurs) options.onChange(state.doc.toString())
        if (docChanged || selectionSet) options.onCaret(isOurs ? undefined : state.selection.main.head)
        options.onList(currentCompletions(state).length > 0)
      })
    ]
  })
  return {
    setText(insert) {
      if (insert === view.state.doc.toString()) return
      const changes = view.state.changes({ from: 0, to: view.state.doc.length, insert })
      isOurs = true
      view.dispatch({ changes, selection: { anchor: changes.newLength } })
      isOurs = false
    },
    markFault: (fault) => view.dispatch({ effects: setFault.of(fault) }),
    focus: () => view.focus(),
    destroy: () => view.destroy()
  }
}
