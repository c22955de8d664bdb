import { EditorView } from '@codemirror/view'

const PANEL = {
  border: '1px solid var(--line)',
  borderRadius: '7px',
  background: 'var(--surface)',
  boxShadow: 'var(--shadow)',
  color: 'var(--text)'
}

/** The window's style sheets do not reach into the editor's shadow root, but their variables do. */
export const FORMULA_THEME = EditorView.theme({
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: '12.5px/1.5 var(--mono)', fontVariantLigatures: 'none', maxHeight: '254px' },
  '& ::-webkit-scrollbar': { width: '9px' },
  '& ::-webkit-scrollbar-thumb': {
    border: '2px solid transparent',
    borderRadius: '5px',
    background: 'var(--edge) padding-box'
  },
  '.cm-content': { padding: 'var(--inset, 5px) 0', caretColor: 'var(--text) !important' },
  '.cm-line': { padding: '0 7px' },
  '.cm-placeholder, .comment': { color: 'var(--muted)' },
  '.state': { color: 'var(--accent)' },
  '&.one-line .cm-gutters': { display: 'none !important' },
  '.cm-gutters': { border: 'none', background: 'none', color: 'var(--muted)', fontSize: '10px', lineHeight: '19.5px' },
  '.cm-lineNumbers .cm-gutterElement': { minWidth: '0', padding: '0 1px 0 7px' },
  '.fault': {
    background: 'var(--danger-soft)',
    textDecoration: 'underline wavy var(--danger)',
    textDecorationSkipInk: 'none',
    textUnderlineOffset: '3px'
  },
  '.cm-tooltip.cm-tooltip-autocomplete': { ...PANEL, padding: '3px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': {
    minWidth: '170px',
    maxWidth: '300px',
    maxHeight: '176px',
    font: '12px/16px var(--mono)'
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '3px 7px', borderRadius: '4px', lineHeight: '16px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li:hover': { background: 'var(--hover)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--accent-soft)',
    color: 'var(--text)'
  },
  '.cm-completionDetail': { marginLeft: '0', color: 'var(--muted)', fontStyle: 'normal' },
  '.titled .cm-completionLabel': { display: 'inline-block', minWidth: '11ch', paddingRight: '1ch' },
  '.titled .cm-completionDetail': { font: '11.5px var(--sans)' },
  '.cm-tooltip.cm-completionInfo': { ...PANEL, maxWidth: '230px !important', padding: '5px 9px', fontSize: '11.5px' }
})
