/** Every message between the window and the rest of the app. Both ends take their types and their checks from here. */
import { z } from 'zod'
import { BATCH_CHANNELS } from '../batch/channels'
import { drawingSchema } from '../figure/drawing'
import { fitRequestSchema, projectSchema } from '../project/project'
import { importedColumnSchema, importedTableSchema, importOptionsSchema } from '../table/table'
import { toRead, toWrite } from './access'
import { COMMANDS, EXAMPLES, keysOf } from './commands'
import { preferencesSchema } from './preferences'
import { resultSchema } from './result'
import { datasetViewSchema, floatsSchema, viewOptionsSchema } from './view'

const nothing = z.undefined()
const path = z.string().min(1)
const dpi = z.int().min(10).max(4800)
const file = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<{ path: z.ZodString } & Shape> =>
  z.object({ path, ...shape }) as z.ZodObject<{ path: z.ZodString } & Shape>

/** Columns are named by keys. `columns` holds only those that the engine does not have yet. */
const keyedFit = z.object({ request: fitRequestSchema, columns: z.record(z.string(), floatsSchema) })

export const ENGINE_CHANNELS = {
  'fit:run': {
    request: keyedFit.extend({ view: viewOptionsSchema.optional() }),
    response: z.object({ result: resultSchema, views: z.array(datasetViewSchema) })
  },
  'fit:data': { request: keyedFit.extend({ view: viewOptionsSchema }), response: z.array(datasetViewSchema) },
  'fit:script': { request: keyedFit, response: z.string() }
} as const

export const FILE_CHANNELS = {
  'table:import': { needs: toRead, request: file({ options: importOptionsSchema }), response: importedTableSchema },
  'table:paste': { request: z.object({ text: z.string() }), response: importedTableSchema },
  'table:write': {
    needs: toWrite,
    request: file({ columns: z.array(importedColumnSchema).min(1) }),
    response: nothing
  },
  'project:open': { needs: toRead, request: file({}), response: projectSchema },
  'project:save': { needs: toWrite, request: file({ project: projectSchema }), response: nothing },
  'kafe2:open': {
    needs: toRead,
    request: file({}),
    response: z.object({ project: projectSchema, notes: z.array(z.string()) })
  },
  'figure:write': {
    needs: toWrite,
    request: file({ drawing: drawingSchema, dpi, preview: z.boolean() }),
    response: nothing
  },
  'figure:png': {
    request: z.object({ drawing: drawingSchema, dpi }),
    response: z.custom<Uint8Array>((value) => value instanceof Uint8Array)
  },
  'pages:write': { needs: toWrite, request: file({ pages: z.array(drawingSchema).min(1) }), response: nothing },
  'rows:write': {
    needs: toWrite,
    request: file({ rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))).min(1) }),
    response: nothing
  },
  'text:write': { needs: toWrite, request: file({ text: z.string() }), response: nothing }
} as const

/** The dialogs add the extensions of the importer's readers to `any` and `data`. */
export const FILE_KINDS = {
  any: { name: 'Data files and projects', extensions: ['fitwright', 'yml', 'yaml'] },
  data: { name: 'Data files', extensions: [] },
  fitwright: { name: 'Fitwright project', extensions: ['fitwright'] },
  pdf: { name: 'PDF', extensions: ['pdf'] },
  svg: { name: 'SVG', extensions: ['svg'] },
  png: { name: 'PNG', extensions: ['png'] },
  csv: { name: 'CSV', extensions: ['csv'] },
  xlsx: { name: 'Excel workbook', extensions: ['xlsx'] },
  tex: { name: 'LaTeX', extensions: ['tex'] },
  md: { name: 'Markdown', extensions: ['md'] },
  json: { name: 'JSON', extensions: ['json'] },
  py: { name: 'Python script', extensions: ['py'] }
}
export type FileKind = keyof typeof FILE_KINDS
const fileKind = z.enum(keysOf(FILE_KINDS))

export const MAIN_CHANNELS = {
  'app:start': {
    request: nothing,
    response: z.object({
      preferences: preferencesSchema,
      recent: z.array(path),
      files: z.array(path),
      example: z.enum(keysOf(EXAMPLES)).optional(),
      recovered: z.object({ project: projectSchema, path: path.optional() }).optional()
    })
  },
  'app:state': {
    request: z.object({
      name: z.string(),
      isDirty: z.boolean(),
      undo: z.string().optional(),
      redo: z.string().optional(),
      sources: z.array(path)
    }),
    response: nothing
  },
  'app:close': { request: nothing, response: nothing },
  'app:manual': { request: nothing, response: nothing },
  'preferences:set': { request: preferencesSchema, response: nothing },
  'example:open': { request: z.enum(keysOf(EXAMPLES)), response: projectSchema },
  /** An empty folder of the app's own, for the batch example. */
  'example:folder': { request: nothing, response: path },
  'recovery:save': { request: z.object({ project: projectSchema, path: path.optional() }), response: nothing },
  'dialog:open': {
    request: z.object({ kind: fileKind, several: z.boolean().optional(), title: z.string().optional() }),
    response: z.array(path)
  },
  'dialog:save': {
    request: z.object({ kind: fileKind, name: z.string(), isReadBack: z.boolean().optional() }),
    response: path.optional()
  },
  'dialog:folder': { request: z.object({ title: z.string() }), response: path.optional() },
  'dialog:unsaved': { request: nothing, response: z.enum(['save', 'discard', 'cancel']) },
  /** The path of a table's source, after asking the user where they have not chosen it before. */
  'dialog:source': { request: z.object({ suggested: path }), response: path.optional() },
  'clipboard:text': { request: z.string(), response: nothing },
  'clipboard:figure': { request: z.object({ drawing: drawingSchema, dpi }), response: nothing },
  'job:cancel': { request: z.object({ slot: z.string() }), response: nothing }
} as const

export const CHANNELS = { ...ENGINE_CHANNELS, ...FILE_CHANNELS, ...BATCH_CHANNELS, ...MAIN_CHANNELS }

export type Channel = keyof typeof CHANNELS
export type RequestOf<C extends Channel> = z.infer<(typeof CHANNELS)[C]['request']>
export type ResponseOf<C extends Channel> = z.infer<(typeof CHANNELS)[C]['response']>
export type ReportProgress = (task: string, share: number) => void
export type Handlers<Group> = {
  [C in keyof Group & Channel]: (
    request: RequestOf<C>,
    progress: ReportProgress
  ) => ResponseOf<C> | Promise<ResponseOf<C>>
}

/** `input`: the user can mend it. `missing`: the engine lacks a column. `fault`: a mistake of ours. */
export const replySchema = z.union([
  z.object({ failure: z.enum(['input', 'cancelled', 'missing', 'fault']), message: z.string() }),
  z.object({ value: z.unknown().optional() })
])
export type Reply = z.infer<typeof replySchema>

/** A newer call in the same slot replaces an older one. */
export const callSchema = z.object({
  channel: z.enum(keysOf(CHANNELS)),
  request: z.unknown().optional(),
  slot: z.string().optional()
})
export type Call = z.infer<typeof callSchema>

export const eventSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('progress'), slot: z.string(), task: z.string(), share: z.number() }),
  z.object({ kind: z.literal('command'), command: z.enum(keysOf(COMMANDS)) }),
  z.object({ kind: z.literal('open'), paths: z.array(path) }),
  z.object({ kind: z.literal('recent'), paths: z.array(path) }),
  z.object({ kind: z.literal('theme'), theme: preferencesSchema.shape.theme }),
  z.object({ kind: z.literal('changed'), path })
])
export type AppEvent = z.infer<typeof eventSchema>

/** All that the page can reach, as `window.fitwright`. */
export interface Bridge {
  call(call: Call): Promise<unknown>
  listen(listener: (event: unknown) => void): void
  /** Takes the `File` objects of a drop, which a page cannot forge, and gives their paths. */
  pathsOfDropped(files: object[]): Promise<string[]>
}
