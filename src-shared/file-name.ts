/** A name that every file system takes, from the name of a fit or a table. */
export function fileName(name: string): string {
  const safe = name
    .replace(/[\p{Cc}<>:"/\\|?*]+/gu, ' ')
    .replace(/^[\s.]+|[\s.]+$/g, '')
    .slice(0, 80)
  return /^(con|prn|aux|nul|com\d|lpt\d)?$/i.test(safe) ? `Untitled ${safe}`.trim() : safe
}

export const baseName = (path: string): string => path.split(/[\\/]/).at(-1) ?? path
export const stemOf = (path: string): string => baseName(path).replace(/(?<=.)\.[^.]*$/, '')
