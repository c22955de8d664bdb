/** A setting is declared once. Its control in the inspector, its check and its saved form all come from here. */
import { z } from 'zod'
import { colorSchema } from './drawing'

export type Control =
  | { type: 'switch' | 'text' | 'color' }
  | { type: 'number'; min: number; max: number; unit: string }
  | { type: 'choice'; options: Readonly<Record<string, string>> }

export interface Setting<Value = unknown> {
  label: string
  help: string
  control: Control
  schema: z.ZodType<Value>
  /** Absent where the default depends on the preset or on the data. */
  fallback?: Value
}

export function toggle(label: string, help: string, fallback?: boolean): Setting<boolean> {
  return { label, help, fallback, control: { type: 'switch' }, schema: z.boolean() }
}

export function text(label: string, help: string): Setting<string> {
  return { label, help, control: { type: 'text' }, schema: z.string().max(2000) }
}

export function color(label: string, help: string): Setting<string> {
  return { label, help, control: { type: 'color' }, schema: colorSchema }
}

export function number(
  label: string,
  help: string,
  { min = -Number.MAX_VALUE, max = Number.MAX_VALUE, unit = '' } = {},
  fallback?: number
): Setting<number> {
  return { label, help, fallback, control: { type: 'number', min, max, unit }, schema: z.number().min(min).max(max) }
}

export function choice<Value extends string>(
  label: string,
  help: string,
  options: Record<Value, string>,
  fallback?: NoInfer<Value>
): Setting<Value> {
  return {
    label,
    help,
    fallback,
    control: { type: 'choice', options },
    schema: z.enum(Object.keys(options) as Value[])
  }
}

export function optionsOf<Value extends string>({ control }: Setting<Value>): Record<Value, string> {
  return (control.type === 'choice' ? control.options : {}) as Record<Value, string>
}

type ValueOf<S> = S extends Setting<infer Value> ? Value : never
export type Values<Settings> = { [Key in keyof Settings]: ValueOf<Settings[Key]> }
type Fields<Settings> = { [Key in keyof Settings]: z.ZodOptional<z.ZodType<ValueOf<Settings[Key]>>> }

/** Every setting may be absent, which stands for its default. */
export function fieldsOf<Settings extends Record<string, Setting>>(settings: Settings): Fields<Settings> {
  return Object.fromEntries(
    Object.entries(settings).map(([key, { schema }]) => [key, schema.optional()])
  ) as Fields<Settings>
}

export function withoutUndefined<T extends object>(values: T | undefined): Partial<T> {
  return Object.fromEntries(Object.entries(values ?? {}).filter(([, value]) => value !== undefined)) as Partial<T>
}

export function fallbacksOf<Settings extends Record<string, Setting>>(settings: Settings): Partial<Values<Settings>> {
  const entries = Object.entries(settings).map(([key, { fallback }]) => [key, fallback])
  return withoutUndefined(Object.fromEntries(entries) as Values<Settings>)
}
