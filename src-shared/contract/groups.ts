/** How the values of a local parameter are named. */

export const localName = (name: string, label: string): string => `${name}[${label}]`

/** Which of the `local` names a key such as `A[label]` belongs to. A label may itself hold brackets. */
export function splitLocal(key: string, local: readonly string[]): { name: string; label: string } | undefined {
  const name = key.endsWith(']') ? local.find((candidate) => key.startsWith(`${candidate}[`)) : undefined
  return name === undefined ? undefined : { name, label: key.slice(name.length + 1, -1) }
}
