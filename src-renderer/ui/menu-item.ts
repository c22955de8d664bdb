export type MenuItem = { label: string; run(): unknown; disabled?: boolean } | 'separator'
