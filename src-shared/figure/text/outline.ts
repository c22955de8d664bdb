import { Path } from '../drawing'

/** Reads the absolute SVG path commands in which MathJax's glyphs are written. */
export function parseOutline(data: string): number[] {
  const path = new Path()
  let [x, y, controlX, controlY] = [0, 0, 0, 0]
  const line = (toX: number, toY: number): void => {
    path.lineTo(toX, toY)
    ;[x, y, controlX, controlY] = [toX, toY, toX, toY]
  }
  const cubic = (x1: number, y1: number, x2: number, y2: number, toX: number, toY: number): void => {
    path.curveTo(x1, y1, x2, y2, toX, toY)
    ;[x, y, controlX, controlY] = [toX, toY, x2, y2]
  }
  const quadratic = (x1: number, y1: number, toX: number, toY: number): void => {
    cubic((x + 2 * x1) / 3, (y + 2 * y1) / 3, (toX + 2 * x1) / 3, (toY + 2 * y1) / 3, toX, toY)
    ;[controlX, controlY] = [x1, y1]
  }
  const steps: Record<string, (...numbers: number[]) => void> = {
    L: line,
    H: (toX) => line(toX, y),
    V: (toY) => line(x, toY),
    C: cubic,
    S: (x2, y2, toX, toY) => cubic(2 * x - controlX, 2 * y - controlY, x2, y2, toX, toY),
    Q: quadratic,
    T: (toX, toY) => quadratic(2 * x - controlX, 2 * y - controlY, toX, toY)
  }
  for (const [, command, rest] of data.matchAll(/([A-Z])([^A-Z]*)/g)) {
    const numbers = (rest.match(/-?\d*\.?\d+/g) ?? []).map(Number)
    if (command === 'Z') path.close()
    if (command === 'M') {
      ;[x, y] = [controlX, controlY] = numbers.splice(0, 2)
      path.moveTo(x, y)
    }
    const step = steps[command] ?? line
    while (numbers.length >= step.length) step(...numbers.splice(0, step.length))
  }
  return path.commands
}
