import { z } from 'zod'
import { styleSchema } from '../figure/style'

export const PREFERENCES_VERSION = 1

/** What the window may read and change. An entry that cannot be read falls back alone, and takes no other with it. */
export const preferencesSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  autoFit: z.boolean().catch(true),
  models: z
    .array(z.object({ name: z.string(), formula: z.string(), derived: z.record(z.string(), z.string()).optional() }))
    .catch([]),
  styles: z.array(z.object({ name: z.string(), style: styleSchema })).catch([])
})

export const storedPreferencesSchema = preferencesSchema.extend({
  version: z.int().catch(PREFERENCES_VERSION),
  recent: z.array(z.string()).catch([]),
  folder: z.string().optional().catch(undefined),
  window: z.object({ width: z.number(), height: z.number(), isMaximized: z.boolean() }).optional().catch(undefined)
})

export type Preferences = z.infer<typeof preferencesSchema>
export type StoredPreferences = z.infer<typeof storedPreferencesSchema>
