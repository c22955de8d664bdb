import { computed, type ComputedRef, type Ref, ref } from 'vue'
import { useElementSize } from './element-size'

export const ROW_HEIGHT = 24
/** Browsers cannot lay out an element much taller, so beyond this the scroll bar moves more than a pixel for a pixel. */
const TALLEST = 15_000_000

export interface VirtualRows {
  /** The height of the content that the scroll bar moves over. */
  extent: ComputedRef<number>
  rows: ComputedRef<number[]>
  /** How far the first of `rows` has scrolled out of sight. */
  shift: ComputedRef<number>
  size: Ref<{ width: number; height: number }>
  left: Ref<number>
  onScroll(): void
  reveal(row: number): void
}

/** Which of many rows are in sight in a scrolling element, below a header of the given height. */
export function useVirtualRows(
  scroller: Readonly<Ref<HTMLElement | null>>,
  count: () => number,
  header: number
): VirtualRows {
  const size = useElementSize(scroller)
  const [top, left] = [ref(0), ref(0)]
  const room = computed(() => size.value.height - header)
  const extent = computed(() => header + Math.min(TALLEST, count() * ROW_HEIGHT))
  const gearing = computed(() =>
    count() * ROW_HEIGHT > TALLEST ? (count() * ROW_HEIGHT - room.value) / (TALLEST - room.value) : 1
  )
  const first = computed(() => Math.floor((top.value * gearing.value) / ROW_HEIGHT))
  const onScroll = (): void =>
    void ([top.value, left.value] = [scroller.value?.scrollTop ?? 0, scroller.value?.scrollLeft ?? 0])
  return {
    extent,
    size,
    left,
    onScroll,
    rows: computed(() =>
      Array.from(
        { length: Math.max(0, Math.min(count() - first.value, Math.ceil(room.value / ROW_HEIGHT) + 1)) },
        (_, n) => first.value + n
      )
    ),
    shift: computed(() => top.value * gearing.value - first.value * ROW_HEIGHT),
    reveal(row) {
      const [least, most] = [((row + 1) * ROW_HEIGHT - room.value) / gearing.value, (row * ROW_HEIGHT) / gearing.value]
      scroller.value?.scrollTo({ top: Math.min(Math.floor(most), Math.max(Math.ceil(least), top.value)) })
      onScroll()
    }
  }
}
