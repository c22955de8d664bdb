interface Window {
  fitwright: import('@shared/contract/channels').Bridge
}

/** echarts-gl ships no types. */
declare module 'echarts-gl/charts' {
  export const Scatter3DChart: Parameters<typeof import('echarts/core').use>[0] & (() => void)
  export const SurfaceChart: typeof Scatter3DChart
}
declare module 'echarts-gl/components' {
  export const Grid3DComponent: () => void
}
