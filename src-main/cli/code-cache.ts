/**
 * Compiling the bundles takes a good part of a short run. The build runs the command once and keeps V8's bytecode
 * beside each bundle. Another version of Node.js rejects that, and compiles as usual.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import Module, { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { Script } from 'node:vm'

interface Compiler {
  exports: object
  _compile(source: string, path: string): unknown
}

export function useCodeCache(): void {
  const compiler = Module.prototype as unknown as Compiler
  const usual = compiler._compile
  compiler._compile = function (this: Compiler, source, path): unknown {
    const cache = `${path}.cache`
    const isWriting = Boolean(process.env.FITWRIGHT_WRITE_CODE_CACHE)
    if (dirname(path) !== __dirname || !(isWriting || existsSync(cache))) return usual.call(this, source, path)
    const script = new Script(Module.wrap(source), {
      filename: path,
      cachedData: isWriting ? undefined : readFileSync(cache)
    })
    // At the end it also holds the functions that were compiled only when called.
    if (isWriting) process.once('exit', () => writeFileSync(cache, script.createCachedData()))
    return script.runInThisContext().call(this.exports, this.exports, createRequire(path), this, path, __dirname)
  }
}
