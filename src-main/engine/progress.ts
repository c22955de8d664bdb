/** Hears what a long computation is doing, and which share of that task is done. */
export type Progress = (task: string, share: number) => void
