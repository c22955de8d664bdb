import { onScopeDispose, type Ref, shallowRef, watch } from 'vue'

export function useElementSize(element: Readonly<Ref<HTMLElement | null>>): Ref<{ width: number; height: number }> {
  const size = shallowRef({ width: 0, height: 0 })
  const observer = new ResizeObserver(
    ([{ contentRect }]) => (size.value = { width: contentRect.width, height: contentRect.height })
  )
  watch(element, (now) => {
    observer.disconnect()
    if (now) observer.observe(now)
  })
  onScopeDispose(() => observer.disconnect())
  return size
}
