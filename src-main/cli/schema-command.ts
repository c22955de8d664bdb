import { z } from 'zod'
import { requestSchemaOver } from '@shared/contract/request'

export function schemaCommand(): void {
  const schema = requestSchemaOver(z.array(z.number().nullable())).meta({ title: 'Fitwright fit request' })
  console.log(JSON.stringify(z.toJSONSchema(schema), null, 2))
}
