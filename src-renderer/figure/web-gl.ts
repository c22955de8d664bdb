let isAvailable: boolean | undefined

/** Without it, a surface is shown as the vector drawing that is exported. */
export function hasWebGl(): boolean {
  return (isAvailable ??= document.createElement('canvas').getContext('webgl') !== null)
}
