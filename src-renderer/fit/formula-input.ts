/** CodeMirror, set up for formulas. */
import { acceptCompletion, autocompletion, type Completion, type CompletionSource } from '@codemirror/autocomplete'
import { standardKeymap } from '@codemirror/commands'
import { StateEffect, StateField } from '@codemirror/state'
import { Decoration, type DecorationSet, EditorView, keymap, placeholder } from '@codemirror/view'
import { FUNCTION_NAMES } from '@shared/formula/functions/table'

export interface Span {
  from: number
  to: number
}

export interface FormulaInput {
  text(): string
  setText(text: string): void
  markFault(span: Span | undefined): void
  destroy(): void
}

interface Options {
  label: string
  text: string
  isMultiline: boolean
  /** The variables and parameters to offer. */
  names(): readonly string[]
  onChange(text: string): void
}

const setFault = StateEffect.define<Span | undefined>()
const faultMark = Decoration.mark({ class: 'fault' })
const fault = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const effect = effects.find((candidate) => candidate.is(setFault))
    if (!effect) return docChanged ? Decoration.none : marks
    return effect.value ? Decoration.set(faultMark.range(effect.value.from, effect.value.to)) : Decoration.none
  },
  provide: (field) => EditorView.decorations.from(field)
})

const theme = EditorView.theme({
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: '12.5px/1.5 var(--mono)', maxHeight: '150px' },
  '.cm-content': { padding: '5px 0', caretColor: 'var(--text) !important' },
  '.cm-line': { padding: '0 7px' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '.fault': {
    background: 'var(--danger-soft)',
    textDecoration: 'underline wavy var(--danger)',
    textUnderlineOffset: '3px'
  },
  '.cm-tooltip.cm-tooltip-autocomplete': {
    border: '1px solid var(--line)',
    borderRadius: '5px',
    background: 'var(--surface)',
    boxShadow: 'var(--shadow)'
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { font: '12px var(--mono)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 8px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--accent-soft)',
    color: 'var(--text)'
  }
})

function completions(names: Options['names']): CompletionSource {
  const functions = FUNCTION_NAMES.map((name): Completion => ({ label: `${name}(`, boost: -1 }))
  return (context) => {
    const word = context.matchBefore(/[A-Za-z_]\w*/)
    if (!word || (word.text.length < 2 && !context.explicit)) return null
    const options = [...[...names(), 'pi'].map((label) => ({ label })), ...functions]
    return {
      from: word.from,
      options: options.filter(({ label }) => label.startsWith(word.text) && label !== word.text)
    }
  }
}

export function createFormulaInput(
  host: HTMLElement,
  { label, text, isMultiline, names, onChange }: Options
): FormulaInput {
  // In a shadow root CodeMirror adopts its style sheet, and needs no inline style element, which the policy forbids.
  const root = host.attachShadow({ mode: 'open' })
  let isOurs = false
  const view = new EditorView({
    root,
    parent: root,
    doc: text,
    extensions: [
      fault,
      theme,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': label }),
      placeholder('for example a*x + b'),
      autocompletion({ override: [completions(names)], icons: false, defaultKeymap: true }),
      keymap.of([{ key: 'Tab', run: acceptCompletion }, { key: 'Enter', run: () => !isMultiline }, ...standardKeymap]),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && !isOurs && onChange(state.doc.toString()))
    ]
  })
  return {
    text: () => view.state.doc.toString(),
    setText(insert) {
      isOurs = true
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, selection: { anchor: insert.length } })
      isOurs = false
    },
    markFault(span) {
      const to = Math.min(span?.to ?? 0, view.state.doc.length)
      const from = Math.max(0, Math.min(span?.from ?? 0, to - 1))
      view.dispatch({ effects: setFault.of(from < to ? { from, to } : undefined) })
    },
    destroy: () => view.destroy()
  }
}
