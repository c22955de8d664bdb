/** Records keyed by a user's words, where "constructor" must be a key like any other. */
export function entryOf<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined
}

export function mapValues<T, U>(
  record: Readonly<Record<string, T>>,
  map: (value: T, key: string) => U
): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]))
}

export function keepEntries<T>(
  record: Readonly<Record<string, T>> | undefined,
  test: (key: string, value: T) => boolean
): Record<string, T> {
  return Object.fromEntries(Object.entries(record ?? {}).filter(([key, value]) => test(key, value)))
}

/** A copy with one entry set, or removed where the value is undefined. */
export function withEntry<T>(
  record: Readonly<Record<string, T>> | undefined,
  key: string,
  value: T | undefined
): Record<string, T> {
  return value === undefined ? keepEntries(record, (other) => other !== key) : { ...record, [key]: value }
}

export function replaceAt<T>(list: readonly T[], index: number, item: T | undefined): T[] {
  return list.flatMap((old, n) => (n !== index ? [old] : item === undefined ? [] : [item]))
}
