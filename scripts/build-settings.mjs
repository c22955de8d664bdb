import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = resolve(fileURLToPath(import.meta.url), '../..')

export const alias = [
  { find: '@shared', replacement: resolve(ROOT, 'src-shared') },
  { find: /^fontkit$/, replacement: resolve(ROOT, 'scripts/fontkit-truetype.mjs') },
  // On Node.js, unicode-properties reads a table from its own folder, which a bundle does not have.
  { find: '#binary-trie', replacement: resolve(ROOT, 'node_modules/unicode-properties/binaryTrie.browser.js') },
  // h5wasm's own entry makes one instance for good; each file gets a fresh one instead.
  { find: '#hdf5-library', replacement: resolve(ROOT, 'node_modules/h5wasm/dist/esm/hdf5_util.js') },
  // MathJax would otherwise bring its default font, which is ten times the size and loads in pieces.
  { find: '#default-font', replacement: resolve(ROOT, 'node_modules/@mathjax/mathjax-tex-font/mjs') }
]

/** The oldest runtimes in use are those of the stand-in Electron. */
export const NODE_TARGET = 'node18'
export const BROWSER_TARGET = 'chrome114'

/** Each bundle lists the packages that went into it in a file of this name. */
export const LICENSE_LIST = 'licenses.json'
