import { buildModel } from '@shared/formula/library'
import { LIBRARY } from '@shared/formula/library-entries'
import { aligned } from '@shared/report/text-report'

export function modelsCommand({ json }: { json?: boolean }): void {
  const models = LIBRARY.map((entry) => buildModel(entry))
  if (json) {
    const listed = models.map(({ name, formula, latex, derived = {}, entry: { title, group, help } }) => ({
      name,
      title,
      group,
      help,
      formula,
      latex,
      derived
    }))
    return console.log(JSON.stringify(listed))
  }
  for (const group of new Set(LIBRARY.map((entry) => entry.group))) {
    const rows = models
      .filter(({ entry }) => entry.group === group)
      .map(({ name, formula }) => [name.padEnd(24), formula.replaceAll('\n', '; ')])
    console.log([group, ...aligned(rows), ''].join('\n'))
  }
  console.log(
    'A number in a name is the degree or the number of peaks. A background is none, constant, linear, quadratic or exponential.'
  )
}
