/** Drives the built app in real Electron. Only the system's dialogs are answered by the test. */
import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { _electron, type ElectronApplication, type JSHandle, type Locator, type Page } from 'playwright-core'
import { expect, onTestFinished, test as plainTest } from 'vitest'
import { ownDisplay } from './display'

export const ELECTRON = process.env.FITWRIGHT_ELECTRON ?? ''
export const test = plainTest.skipIf(!ELECTRON)

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'fitwright-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))
  return folder
}

export interface Launch {
  args?: string[]
  /** That of an earlier launch, to find its preferences and recovery copy. */
  folder?: string
  /** A packaged app. */
  executable?: string
  /** How long to wait for the window and its parts, in ms. */
  patience?: number
}

export async function commandLine({ args = [], folder, executable }: Launch & { folder: string }) {
  const { ELECTRON_RUN_AS_NODE, FITWRIGHT_ASSETS, ...inherited } = process.env
  const env = { ...inherited, DISPLAY: await ownDisplay(), FITWRIGHT_USER_DATA: join(folder, 'user-data') }
  return {
    executablePath: executable ?? ELECTRON,
    args: [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), ...(executable ? [] : [resolve('.')]), ...args],
    env: env as Record<string, string>
  }
}

export class App {
  /** Uncaught errors and console errors of the page. */
  readonly faults: string[] = []
  /** The size with which the window opened. */
  firstSize: number[] = []

  constructor(
    readonly electron: ElectronApplication,
    readonly main: JSHandle<typeof import('electron')>,
    readonly page: Page,
    readonly folder: string
  ) {
    page.setDefaultTimeout(Number(process.env.E2E_PATIENCE ?? 20_000))
    page.on('pageerror', (error) => this.faults.push(String(error)))
    page.on('console', (message) => message.type() === 'error' && this.faults.push(message.text()))
  }

  static async start(launch: Launch & { folder: string }) {
    const electron = await _electron.launch({ ...(await commandLine(launch)), colorScheme: null })
    const page = await electron.firstWindow()
    // Playwright's own way to the module needs a newer Node.js than the stand-in has.
    const main = await electron.evaluateHandle((found) => (found.app ? found : process.mainModule!.require('electron')))
    const app = new App(electron, main, page, launch.folder)
    if (launch.patience) page.setDefaultTimeout(launch.patience)
    app.firstSize = await main.evaluate(({ BrowserWindow }) => {
      const [window] = BrowserWindow.getAllWindows()
      const size = window.getContentSize()
      window.setContentSize(1280, 720)
      return size
    })
    await app.page.getByRole('tablist', { name: 'Views' }).waitFor()
    return app
  }

  path = (name: string) => join(this.folder, name)

  write(name: string, content: string | Uint8Array) {
    writeFileSync(this.path(name), content)
    return this.path(name)
  }

  /** The next file dialogs pick these paths. */
  choose(...paths: string[]) {
    return this.main.evaluate(({ dialog }, filePaths) => {
      Object.assign(dialog, {
        showOpenDialog: async () => ({ canceled: false, filePaths }),
        showSaveDialog: async () => ({ canceled: false, filePath: filePaths[0] })
      })
    }, paths)
  }

  /** Message boxes are answered with this button, and their messages kept for `asked`. */
  answer(button: string) {
    return this.main.evaluate(({ dialog }, label) => {
      const asked: string[] = (Reflect.get(dialog, 'asked') as string[] | undefined) ?? []
      const showMessageBox = async (_: unknown, { message, buttons }: { message: string; buttons: string[] }) => (
        asked.push(message),
        { response: buttons.indexOf(label) }
      )
      Object.assign(dialog, { asked, showMessageBox })
    }, button)
  }

  asked = () => this.main.evaluate(({ dialog }) => Reflect.get(dialog, 'asked') as string[])
  menu = (id: string) =>
    this.main.evaluate(({ Menu }, item) => void Menu.getApplicationMenu()!.getMenuItemById(item)!.click(), id)
  title = () => this.main.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().at(-1)!.getTitle())
  clipboard = () => this.main.evaluate(({ clipboard }) => clipboard.readText())

  async open(...paths: string[]) {
    await this.choose(...paths)
    await this.click('Open…')
  }

  /** A drop as the system makes it, with real files. */
  drop = (...files: string[]) => this.dropAt({ x: 500, y: 300 }, files)

  /** The files are dragged over the middle of the window, and let go at `end`. */
  async dropAt(end: { x: number; y: number }, files: string[]) {
    const session = await this.page.context().newCDPSession(this.page)
    const data = { items: [], files, dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver'] as const)
      await session.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data })
    await session.send('Input.dispatchDragEvent', { type: 'drop', ...end, data })
  }

  async paste(text: string) {
    await this.main.evaluate(({ clipboard }, copied) => clipboard.writeText(copied), text)
    await this.page.keyboard.press('ControlOrMeta+v')
  }

  button = (name: string | RegExp, within: Page | Locator = this.page) =>
    within.getByRole('button', { name, exact: true })
  click = (name: string | RegExp, within?: Locator) => this.button(name, within).click()
  tab = (name: string) => this.page.getByRole('tab', { name, exact: true }).click()
  field = (label: string, within: Page | Locator = this.page) =>
    within.getByLabel(label, { exact: true }).and(this.page.locator('input, select, textarea, [contenteditable]'))
  select = (label: string, option: string, within?: Locator) =>
    this.field(label, within).selectOption({ label: option })
  group = (name: string) => this.page.getByRole('group', { name, exact: true })
  dialog = () => this.page.getByRole('dialog')

  async fill(label: string, text: string, within?: Locator) {
    await this.field(label, within).fill(text)
    await this.field(label, within).blur()
  }

  async pick(menu: string, item: string | RegExp) {
    await this.click(menu)
    await this.page.getByRole('menuitem', { name: item }).click()
  }

  async formula(text: string) {
    await this.page.getByRole('textbox', { name: 'Formula', exact: true }).fill(text)
  }

  /** Waits until the text of a part of the window matches. */
  async sees(expected: string | RegExp, within: Locator = this.page.locator('body')) {
    await expect.poll(async () => (await within.allInnerTexts()).join(' ').replace(/\s+/g, ' ')).toMatch(expected)
  }

  results = () => this.page.getByRole('region', { name: 'Results' })
  /** The row of the results that holds a parameter. */
  estimate = (name: string) =>
    this.page
      .getByRole('table', { name: 'Parameters' })
      .getByRole('row')
      .filter({ has: this.button(`Copy ${name} with all digits`) })

  /** Runs an export into a file of the scratch folder, and gives its path. */
  async exported(name: string, start: () => Promise<unknown>) {
    await this.choose(this.path(name))
    await start()
    await this.sees(`Exported ${this.path(name)}`)
    return this.path(name)
  }

  async result() {
    const path = await this.exported(`result-${Math.random().toString(36).slice(2)}.json`, () =>
      this.pick('Export results', 'JSON file…')
    )
    await this.page.getByRole('button', { name: 'Dismiss', exact: true }).last().click()
    return JSON.parse(readFileSync(path, 'utf8'))
  }

  /** Ends the app as a crash would. */
  async kill() {
    const child = this.electron.process()
    if (child.exitCode !== null || child.signalCode) return
    const ended = new Promise((done) => child.once('exit', done))
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(child.pid), '/T', '/F'])
    else process.kill(-child.pid!, 'SIGKILL')
    await ended
  }
}

export async function launch({ folder = scratchFolder(), ...rest }: Launch = {}) {
  const app = await App.start({ folder, ...rest })
  const child = app.electron.process()
  onTestFinished(async ({ task }) => {
    if (child.exitCode !== null || child.signalCode) return
    if (task.result?.state === 'fail')
      await app.page.screenshot({ path: `test-results/${task.name.replace(/\W+/g, '-')}.png` }).catch(() => {})
    await app.kill()
    expect(app.faults).toEqual([])
  })
  return app
}
