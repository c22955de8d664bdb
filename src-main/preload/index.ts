import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { Bridge } from '@shared/contract/channels'
import { WIRES } from '@shared/contract/wires'

/** Electron 25 has no webUtils, and there a File has its own path. */
function pathOf(file: object): string {
  if (webUtils) return webUtils.getPathForFile(file as Parameters<typeof webUtils.getPathForFile>[0])
  // The getter refuses anything but a real File, so the page cannot name a path of its own.
  const { File } = globalThis as unknown as { File: { prototype: object } }
  return String(Object.getOwnPropertyDescriptor(File.prototype, 'path')?.get?.call(file) ?? '')
}

const bridge: Bridge = {
  call: (call) => ipcRenderer.invoke(WIRES.call, call),
  listen: (listener) => void ipcRenderer.on(WIRES.event, (_, event: unknown) => listener(event)),
  pathsOfDropped: async (files) => ipcRenderer.invoke(WIRES.dropped, files.map(pathOf).filter(Boolean))
}

contextBridge.exposeInMainWorld('fitwright', bridge)
