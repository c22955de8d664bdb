import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import type { Plugin } from 'vite'
import { alias, BROWSER_TARGET, LICENSE_LIST, NODE_TARGET } from './scripts/build-settings.mjs'

/**
 * echarts-gl sizes its buffers by compiling expressions such as "[width * dpr, height / 2]", which the content
 * security policy forbids. They are only ever products and quotients, so a small reader takes the compiler's place.
 */
function glWithoutEval(): Plugin {
  const reader = `((text) => (width, height, dpr) => {
    const read = (part) => part.split(/(?=[*/])/).reduce((total, step) => {
      const word = step.replace(/[*/\\s]/g, '')
      const value = { width, height, dpr }[word] ?? Number(word)
      return step.startsWith('/') ? total / value : total * value
    }, 1)
    return text.includes('[') ? text.replace(/[[\\]]/g, '').split(',').map(read) : read(text)
  })`
  return {
    name: 'gl-without-eval',
    transform(code, id) {
      if (!id.endsWith('claygl/src/createCompositor.js')) return null
      const changed = code.replace(
        /new Function\('width', 'height', 'dpr', 'return ' \+ ([^)]+)\)/,
        (_, text) => `${reader}(${text})`
      )
      if (changed.includes('new Function')) this.error('claygl has changed, and its use of eval must be replaced anew.')
      return changed
    }
  }
}

const define = { 'process.env.NODE_ENV': '"production"' }
const forNode = (input: Record<string, string>): object => ({
  resolve: { alias },
  define,
  build: {
    target: NODE_TARGET,
    minify: true,
    license: { fileName: LICENSE_LIST },
    externalizeDeps: false,
    rolldownOptions: {
      input,
      output: { format: 'cjs', entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' }
    }
  }
})

export default defineConfig({
  main: forNode({
    index: 'src-main/app/index.ts',
    engine: 'src-main/processes/engine.ts',
    files: 'src-main/processes/files.ts',
    batch: 'src-main/processes/batch.ts',
    'batch-worker': 'src-main/batch/batch-worker.ts',
    'bootstrap-worker': 'src-main/threads/bootstrap-worker.ts'
  }),
  preload: forNode({ index: 'src-main/preload/index.ts' }),
  renderer: {
    root: 'src-renderer',
    resolve: { alias },
    define,
    plugins: [vue(), glWithoutEval()],
    build: {
      target: BROWSER_TARGET,
      minify: true,
      license: { fileName: LICENSE_LIST },
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 3000,
      rolldownOptions: { input: 'src-renderer/index.html' }
    }
  }
})
