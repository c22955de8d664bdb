/** Formulas compiled to WebAssembly SIMD. All share one small memory, through which the columns pass block by block. */
import { evaluationOrder, type Node } from '@shared/formula/graph'
import { OPERATIONS } from '@shared/formula/functions/table'
import { kernelSource } from '../compile'
import type { RawKernel, Summer } from '../kernel'
import { lower } from './lower'
import { Program } from './program'

/** In doubles. A column's stride is no power of two, so that columns do not share their places in the cache. */
const [BLOCK, STRIDE, SUMS, COLUMNS, CAPACITY] = [512, 520, 256, 1024, 2 ** 17]
const MOST_CACHED = 500
/** Below this many doubles, a loop copies faster than a view and `set`. */
const SHORT_COPY = 48

type Run = (end: number) => void
/** Node.js has WebAssembly, but TypeScript declares it only with the DOM. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer }
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object, imports: object) => { exports: { run: Run } }
}

const cache = new Map<string, Run>()
let shared: { memory: object; heap: Float64Array } | null | undefined

function link(program: Program, memory: object): Run {
  return new WebAssembly.Instance(new WebAssembly.Module(program.bytes()), { host: { memory }, math: OPERATIONS })
    .exports.run
}

/** Null on a processor without SIMD, or under a limit on virtual memory, of which WebAssembly reserves gigabytes. */
function sharedMemory(): NonNullable<typeof shared> | null {
  if (shared !== undefined) return shared
  try {
    const memory = new WebAssembly.Memory({ initial: (8 * CAPACITY) / 2 ** 16 })
    const probe = new Program()
    probe.store(0, probe.column(0))
    link(probe, memory)
    return (shared = process.env.FITWRIGHT_NO_SIMD ? null : { memory, heap: new Float64Array(memory.buffer) })
  } catch {
    return (shared = null)
  }
}

function compile(
  kind: 'store' | 'total',
  outputs: readonly Node[],
  variables: readonly string[],
  parameters: readonly string[]
): { run: Run; heap: Float64Array } | undefined {
  const host = sharedMemory()
  const stored = kind === 'store' ? outputs.length : 0
  if (
    !host ||
    evaluationOrder(outputs).some(({ construct }) => construct) ||
    parameters.length > SUMS ||
    COLUMNS + (variables.length + stored) * STRIDE > CAPACITY ||
    SUMS + 2 * outputs.length > COLUMNS
  )
    return undefined
  const key = kind + kernelSource(outputs, variables, parameters)
  let run = cache.get(key)
  if (!run) {
    const program = new Program()
    const column = (index: number): number => 8 * (COLUMNS + index * STRIDE)
    lower(
      program,
      outputs,
      (name) =>
        variables.includes(name)
          ? program.column(column(variables.indexOf(name)))
          : program.scalar(8 * parameters.indexOf(name)),
      (index, value) =>
        program[kind](kind === 'store' ? column(variables.length + index) : 8 * (SUMS + 2 * index), value),
      kind === 'total'
    )
    if (cache.size >= MOST_CACHED) cache.clear()
    cache.set(key, (run = link(program, host.memory)))
  }
  return { run, heap: host.heap }
}

function loadParameters(heap: Float64Array, p: Float64Array): void {
  for (let j = 0; j < p.length; j++) heap[j] = p[j]
}

/** An odd last point is repeated, so that the other lane of its pair holds an ordinary number. */
function loadColumns(
  heap: Float64Array,
  x: readonly Float64Array[],
  variables: number,
  from: number,
  count: number
): void {
  for (let j = 0, at = COLUMNS; j < variables; j++, at += STRIDE) {
    const column = x[j]
    if (count > SHORT_COPY) heap.set(count === column.length ? column : column.subarray(from, from + count), at)
    else for (let i = 0; i < count; i++) heap[at + i] = column[from + i]
    heap[at + count] = column[from + count - 1]
  }
}

/** Undefined where SIMD is not to be had. */
export function simdKernel(
  outputs: readonly Node[],
  variables: readonly string[],
  parameters: readonly string[]
): RawKernel | undefined {
  const compiled = compile('store', outputs, variables, parameters)
  if (!compiled) return undefined
  const { run, heap } = compiled
  const first = COLUMNS + variables.length * STRIDE
  return (p, x, from, count, out) => {
    let undefinedSomewhere = false
    loadParameters(heap, p)
    for (let done = 0; done < count; done += BLOCK) {
      const size = Math.min(BLOCK, count - done)
      loadColumns(heap, x, variables.length, from + done, size)
      run(8 * size)
      for (let i = first; i < first + size; i++) if (heap[i] !== heap[i]) undefinedSomewhere = true
      for (let j = 0, at = first; j < outputs.length; j++, at += STRIDE) out[j].set(heap.subarray(at, at + size), done)
    }
    return undefinedSomewhere
  }
}

/** Undefined where SIMD is not to be had. */
export function simdSummer(
  outputs: readonly Node[],
  variables: readonly string[],
  parameters: readonly string[]
): Summer | undefined {
  const compiled = compile('total', outputs, variables, parameters)
  if (!compiled) return undefined
  const { run, heap } = compiled
  const [width, height] = [variables.length, outputs.length]
  return (p, x, count, sums) => {
    loadParameters(heap, p)
    for (let j = 0; j < height; j++) sums[j] = 0
    for (let done = 0; done < count;) {
      const size = count - done === 1 ? 1 : Math.min(BLOCK, count - done) & ~1
      loadColumns(heap, x, width, done, size)
      run(8 * size)
      for (let j = 0; j < height; j++) sums[j] += heap[SUMS + 2 * j] + (size > 1 ? heap[SUMS + 2 * j + 1] : 0)
      done += size
    }
  }
}
