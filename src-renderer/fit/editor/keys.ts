export const isUndo = ({ ctrlKey, metaKey, key }: KeyboardEvent): boolean => (ctrlKey || metaKey) && key === 'z'

/** An Esc that closed the list of completions has done its work. */
export const isEscape = ({ key, defaultPrevented }: KeyboardEvent): boolean => key === 'Escape' && !defaultPrevented
