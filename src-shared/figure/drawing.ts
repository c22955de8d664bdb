/** A finished page: paths and pieces of text, in points, with y running downwards. */
import { z } from 'zod'
import { FACE_NAMES } from './text/faces'

export const POINTS_PER_MM = 72 / 25.4

const color = z.string().regex(/^#[0-9a-f]{6}$/i, 'must be a colour such as #0072b2')
export const colorSchema = color
const boxSchema = z.object({ left: z.number(), top: z.number(), width: z.number(), height: z.number() })

const pathMarkSchema = z.object({
  kind: z.literal('path'),
  /** The commands of a `Path`. */
  path: z.custom<number[]>((value) => Array.isArray(value) && value.every(Number.isFinite)),
  fill: color.optional(),
  stroke: color.optional(),
  width: z.number().optional(),
  dash: z.array(z.number()).optional(),
  cap: z.enum(['butt', 'round', 'square']).optional(),
  opacity: z.number().optional(),
  clip: boxSchema.optional()
})

/** Text in one face, starting at (x, y) on its baseline. */
const textMarkSchema = z.object({
  kind: z.literal('text'),
  text: z.string(),
  face: z.enum(FACE_NAMES),
  size: z.number(),
  x: z.number(),
  y: z.number(),
  color,
  /** Anticlockwise, in radians. */
  angle: z.number().optional()
})

export const drawingSchema = z.object({
  width: z.number().positive().max(14_400),
  height: z.number().positive().max(14_400),
  marks: z.array(z.discriminatedUnion('kind', [pathMarkSchema, textMarkSchema]))
})

export type Box = z.infer<typeof boxSchema>
export type PathMark = z.infer<typeof pathMarkSchema>
export type TextMark = z.infer<typeof textMarkSchema>
export type Mark = PathMark | TextMark
export type Drawing = z.infer<typeof drawingSchema>
export type Point = readonly [x: number, y: number]

export const MOVE = 0
export const LINE = 1
export const CURVE = 2
export const CLOSE = 3
export const POINTS_OF_COMMAND = [1, 1, 3, 0]

/** How far the control points of a quarter circle lie along its tangents. */
const KAPPA = 0.5522847498

/** A flat list: each command is followed by the coordinates of its points. */
export class Path {
  readonly commands: number[] = []

  moveTo(x: number, y: number): this {
    this.commands.push(MOVE, x, y)
    return this
  }

  lineTo(x: number, y: number): this {
    this.commands.push(LINE, x, y)
    return this
  }

  curveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): this {
    this.commands.push(CURVE, x1, y1, x2, y2, x, y)
    return this
  }

  close(): this {
    this.commands.push(CLOSE)
    return this
  }

  segment(x1: number, y1: number, x2: number, y2: number): this {
    return this.moveTo(x1, y1).lineTo(x2, y2)
  }

  polygon(points: readonly Point[]): this {
    points.forEach(([x, y], i) => (i ? this.lineTo(x, y) : this.moveTo(x, y)))
    return this.close()
  }

  rectangle({ left, top, width, height }: Box): this {
    return this.moveTo(left, top)
      .lineTo(left + width, top)
      .lineTo(left + width, top + height)
      .lineTo(left, top + height)
      .close()
  }

  circle(x: number, y: number, r: number): this {
    const k = KAPPA * r
    return this.moveTo(x + r, y)
      .curveTo(x + r, y + k, x + k, y + r, x, y + r)
      .curveTo(x - k, y + r, x - r, y + k, x - r, y)
      .curveTo(x - r, y - k, x - k, y - r, x, y - r)
      .curveTo(x + k, y - r, x + r, y - k, x + r, y)
      .close()
  }

  mark(paint: Omit<PathMark, 'kind' | 'path'>): PathMark {
    return { kind: 'path', path: this.commands, ...paint }
  }
}

export function mapPath(commands: readonly number[], map: (x: number, y: number) => Point): number[] {
  const mapped = commands.slice()
  for (let i = 0; i < mapped.length;) {
    for (let left = POINTS_OF_COMMAND[mapped[i++]]; left > 0; left--, i += 2)
      [mapped[i], mapped[i + 1]] = map(mapped[i], mapped[i + 1])
  }
  return mapped
}

/** Scales marks about the origin, turns them anticlockwise, and moves the origin to (x, y). */
export function placeMarks(marks: readonly Mark[], x: number, y: number, { angle = 0, scale = 1 } = {}): Mark[] {
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)]
  const map = (u: number, v: number): Point => [x + u * cos + v * sin, y - u * sin + v * cos]
  return marks.map((mark): Mark => {
    if (mark.kind === 'text') {
      const [u, v] = map(mark.x, mark.y)
      return { ...mark, x: u, y: v, size: mark.size * scale, angle: (mark.angle ?? 0) + angle }
    }
    const { clip } = mark
    return {
      ...mark,
      path: mapPath(mark.path, map),
      width: mark.width && mark.width * scale,
      dash: mark.dash?.map((length) => length * scale),
      clip: clip && {
        left: x + clip.left * scale,
        top: y + clip.top * scale,
        width: clip.width * scale,
        height: clip.height * scale
      }
    }
  })
}

export function contains({ left, top, width, height }: Box, x: number, y: number, slack = 0): boolean {
  return x >= left - slack && x <= left + width + slack && y >= top - slack && y <= top + height + slack
}

export function overlaps(a: Box, b: Box): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height
}
