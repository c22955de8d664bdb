/** Hundreds of small panels as a few paths, which a page holds in less room and a screen draws sooner. */
import { type Box, contains, type Mark, type PathMark, POINTS_OF_COMMAND } from '../drawing'

function liesWithin(path: readonly number[], box: Box): boolean {
  for (let i = 0; i < path.length;) {
    for (let left = POINTS_OF_COMMAND[path[i++]]; left > 0; left--, i += 2)
      if (!contains(box, path[i], path[i + 1], 0.01)) return false
  }
  return true
}

/** The marks must keep to panels that do not overlap, and come in the same order of paints in each. */
export function mergeMarks(marks: readonly Mark[]): Mark[] {
  const byPaint = new Map<string, { merged: PathMark; clipped: PathMark[] }>()
  for (const mark of marks) {
    if (mark.kind === 'text' || mark.path.length === 0) continue
    const { path, clip, ...paint } = mark
    const key = JSON.stringify(paint)
    const alike = byPaint.get(key) ?? { merged: { ...paint, path: [] }, clipped: [] }
    byPaint.set(key, alike)
    if (clip && !liesWithin(path, clip)) alike.clipped.push(mark)
    else for (const number of path) alike.merged.path.push(number)
  }
  const paths = [...byPaint.values()].flatMap(({ merged, clipped }) => [merged, ...clipped])
  return [...paths, ...marks.filter(({ kind }) => kind === 'text')]
}
