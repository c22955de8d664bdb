export type Access = 'read' | 'write' | 'folder'

/** What the user must have granted, by choosing the path, before a call may use it. */
export type Need = readonly [access: Access, path: string]

export const toRead = ({ path }: { path: string }): Need[] => [['read', path]]
export const toWrite = ({ path }: { path: string }): Need[] => [['write', path]]
