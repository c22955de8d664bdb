import { resolve } from 'node:path'

export const ROOT = resolve(import.meta.dirname, '..')

export const alias = {
  '@shared': resolve(ROOT, 'src-shared'),
  // MathJax would otherwise bring its default font, which is ten times the size and loads in pieces.
  '#default-font': resolve(ROOT, 'node_modules/@mathjax/mathjax-tex-font/mjs')
}

/** The oldest runtimes in use are those of the stand-in Electron. */
export const NODE_TARGET = 'node18'
export const BROWSER_TARGET = 'chrome114'
