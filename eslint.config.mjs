import js from '@eslint/js'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import ts from 'typescript-eslint'

const NODE = { group: ['node:*'], message: 'This layer runs without Node.js.' }
const ELECTRON = { group: ['electron'], message: 'Only src-main/app and src-main/preload may use Electron.' }
const outside = (...folders) => ({
  regex: `^(\\.\\./)+(${folders.join('|')})(/|$)`,
  message: 'Data travels one way; see docs/architecture.md.'
})
const layer = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } })

export default ts.config(
  { ignores: ['out', 'dist', 'test-results'] },
  js.configs.recommended,
  ts.configs.strict,
  vue.configs['flat/essential'],
  { files: ['**/*.vue'], languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } } },
  { files: ['**/*.{mjs,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }]
    }
  },
  {
    files: ['src-*/**/*.{ts,vue}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'vue/no-v-html': 'error'
    }
  },
  {
    files: ['src-main/**'],
    ignores: ['src-main/engine/{kernel,starts}/**'],
    rules: {
      'no-restricted-properties': ['error', { property: 'structure', message: 'Ask the model for values instead.' }]
    }
  },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  layer(['src-shared/**'], NODE, ELECTRON, outside('src-main', 'src-renderer'), { group: ['vue', 'pinia'] }),
  {
    files: ['src-shared/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', '__dirname', 'window', 'document'] }
  },
  layer(['src-renderer/**'], NODE, ELECTRON, outside('src-main')),
  layer(['src-main/**'], outside('src-renderer')),
  layer(
    ['src-main/engine/**'],
    NODE,
    ELECTRON,
    outside('files', 'cli', 'app', 'processes', 'batch', 'threads', 'src-renderer')
  ),
  layer(
    ['src-main/files/**'],
    ELECTRON,
    outside('engine', 'cli', 'app', 'processes', 'batch', 'threads', 'src-renderer')
  ),
  layer(['src-main/batch/**', 'src-main/threads/**'], ELECTRON, outside('cli', 'app', 'processes', 'src-renderer')),
  layer(['src-main/cli/**'], ELECTRON, outside('app', 'processes', 'src-renderer')),
  layer(['src-main/processes/**'], ELECTRON, outside('app', 'cli', 'src-renderer')),
  layer(['src-main/app/**', 'src-main/preload/**'], outside('engine', 'cli', 'batch', 'threads', 'src-renderer'))
)
