/** The window's calls to the process that runs batches. */
import { z } from 'zod'
import type { Need } from '../contract/access'
import {
  cloudRequestSchema,
  cloudSchema,
  overviewSchema,
  pageSchema,
  rowDetailSchema,
  rowFilterSchema
} from './results'
import {
  analysesSchema,
  batchModelSchema,
  type BatchSource,
  batchSourceSchema,
  fractionsSchema,
  mapSchema,
  poolSchema
} from './settings'

const path = z.string().min(1)
const inFolder = z.object({ folder: path })
const ofRow = inFolder.extend({ index: z.int().nonnegative() })
const lines = z.array(z.string())

const reading = (...paths: unknown[]): Need[] =>
  paths.filter((given) => typeof given === 'string').map((given) => ['read', given])
const ofSource = (source?: BatchSource): Need[] => reading(source?.table, source?.sigmas, source?.truth, source?.x)
const folderOnly = ({ folder }: { folder: string }): Need[] => [['folder', folder]]
const folderAndFile = ({ folder, path }: { folder: string; path: string }): Need[] => [
  ['folder', folder],
  ['write', path]
]

/** The rows come from a table, from a simulated map, or from the folder of an earlier batch. */
const runRequest = inFolder.extend({
  rows: z.union([
    z.strictObject({ source: batchSourceSchema }),
    z.strictObject({ map: mapSchema, x: z.array(z.number()).min(1) }),
    z.strictObject({ earlier: path })
  ]),
  model: batchModelSchema,
  analyses: analysesSchema
})
const poolRequest = inFolder.extend({
  settings: poolSchema,
  earlier: path.optional(),
  withExpected: z.boolean().optional()
})
const fractionsRequest = z.object({ counts: z.array(path).min(1), settings: fractionsSchema, path })

export const BATCH_CHANNELS = {
  'batch:inspect': {
    needs: ofSource,
    request: batchSourceSchema,
    response: z.object({ rows: z.number(), samples: lines, x: z.array(z.number()).optional(), notes: lines })
  },
  'batch:run': {
    needs: ({ folder, rows }: z.infer<typeof runRequest>): Need[] => [
      ['folder', folder],
      ...('source' in rows ? ofSource(rows.source) : 'earlier' in rows ? folderOnly({ folder: rows.earlier }) : [])
    ],
    request: runRequest,
    response: overviewSchema
  },
  'batch:open': { needs: folderOnly, request: inFolder, response: overviewSchema },
  'batch:page': {
    needs: folderOnly,
    request: inFolder.extend({
      filter: rowFilterSchema,
      order: z.strictObject({ column: z.string(), isFalling: z.boolean() }).optional(),
      from: z.int().nonnegative(),
      count: z.int().min(0).max(500)
    }),
    response: pageSchema
  },
  'batch:cloud': {
    needs: folderOnly,
    request: inFolder.extend({ filter: rowFilterSchema, plot: cloudRequestSchema }),
    response: cloudSchema
  },
  'batch:row': { needs: folderOnly, request: ofRow, response: rowDetailSchema },
  'batch:export-row': { needs: folderAndFile, request: ofRow.extend({ path }), response: z.undefined() },
  'batch:export': { needs: folderAndFile, request: inFolder.extend({ path }), response: z.undefined() },
  'pool:simulate': {
    needs: ({ folder, earlier }: z.infer<typeof poolRequest>): Need[] => [['folder', folder], ...reading(earlier)],
    request: poolRequest,
    response: lines
  },
  'pool:fractions': {
    needs: ({ counts, settings, path }: z.infer<typeof fractionsRequest>): Need[] => [
      ['write', path],
      ...reading(...counts, settings.amounts, settings.x)
    ],
    request: fractionsRequest,
    response: lines
  }
} as const
