/** The window's pages come from a scheme of our own, and can reach nothing else. */
import { readFile } from 'node:fs/promises'
import { extname, join, sep } from 'node:path'
import { app, protocol, session } from 'electron'

const SCHEME = 'app'
export const ORIGIN = `${SCHEME}://fitwright`
export const APP_PAGE = `${ORIGIN}/renderer/index.html`
export const MANUAL = `${ORIGIN}/assets/manual/`

/** ECharts sets the font of each label in a style attribute; style sheets and scripts come only from our own files. */
export const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "style-src-attr 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'"
].join('; ')

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.woff2': 'font/woff2'
}

async function respond(url: string): Promise<Response> {
  const root = join(__dirname, '..')
  const path = join(root, decodeURIComponent(new URL(url).pathname))
  const isServed =
    url.startsWith(`${ORIGIN}/`) && ['renderer', 'assets'].some((folder) => path.startsWith(join(root, folder) + sep))
  const bytes = isServed && TYPES[extname(path)] ? await readFile(path).catch(() => undefined) : undefined
  if (!bytes) return new Response('Not found', { status: 404 })
  return new Response(bytes, {
    headers: {
      'Content-Type': TYPES[extname(path)],
      'Content-Security-Policy': CONTENT_POLICY,
      'X-Content-Type-Options': 'nosniff'
    }
  })
}

/** Must run before the app is ready. */
export function secureApp(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true } }
  ])
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.on('will-navigate', (event) => {
      if (!(event.url.startsWith(MANUAL) && contents.getURL().startsWith(MANUAL))) event.preventDefault()
    })
  })
}

export function secureSession(): void {
  const { defaultSession } = session
  protocol.handle(SCHEME, ({ url }) => respond(url))
  defaultSession.setPermissionRequestHandler((_, __, answer) => answer(false))
  defaultSession.setPermissionCheckHandler(() => false)
  // The spelling checker would fetch its dictionaries.
  defaultSession.setSpellCheckerEnabled(false)
  defaultSession.setSpellCheckerLanguages([])
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !url.startsWith(`${ORIGIN}/`) && !url.startsWith('devtools:') })
  )
}
