/** The names of Electron's IPC channels. The preload imports only this, and so stays small. */
export const WIRES = { call: 'fitwright:call', event: 'fitwright:event', dropped: 'fitwright:dropped' } as const
