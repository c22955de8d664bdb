/** A map that forgets the entries that were used longest ago, once their sizes pass a budget. */
export class RecentValues<Value> {
  private readonly entries = new Map<string, { value: Value; size: number }>()
  private total = 0

  constructor(private readonly budget: number) {}

  get(key: string): Value | undefined {
    const entry = this.entries.get(key)
    if (entry) this.set(key, entry.value, entry.size)
    return entry?.value
  }

  set(key: string, value: Value, size: number): void {
    this.remove(key)
    this.entries.set(key, { value, size })
    this.total += size
    for (const oldest of this.entries.keys()) {
      if (this.total <= this.budget || oldest === key) break
      this.remove(oldest)
    }
  }

  private remove(key: string): void {
    this.total -= this.entries.get(key)?.size ?? 0
    this.entries.delete(key)
  }
}
