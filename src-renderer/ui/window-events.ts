import { onScopeDispose } from 'vue'

/** Listens ahead of every other handler, for as long as the component lives. */
export function useWindowEvents<Name extends keyof WindowEventMap>(
  names: readonly Name[],
  listener: (event: WindowEventMap[Name]) => unknown
): void {
  for (const name of names) {
    window.addEventListener(name, listener, true)
    onScopeDispose(() => window.removeEventListener(name, listener, true))
  }
}
