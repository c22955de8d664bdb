import type { Table } from '@shared/project/project'

export function columnOptions(table: Table | undefined): [id: string, label: string][] {
  return (table?.columns ?? []).map(({ id, name, unit }) => [id, unit ? `${name} (${unit})` : name])
}
