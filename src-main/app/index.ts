import { resolve } from 'node:path'
import { app } from 'electron'
import { EXAMPLES, keysOf } from '@shared/contract/commands'
import { secureApp, secureSession } from './security'
import { Workbench } from './workbench'

/** The files on the command line. Outside a packaged app, the first name is that of the app's own folder. */
function filesNamed(): string[] {
  return process.argv
    .slice(1)
    .filter((argument) => !argument.startsWith('-'))
    .map((argument) => resolve(argument))
    .filter((path) => path !== resolve(app.getAppPath()))
}

if (process.env.FITWRIGHT_USER_DATA) app.setPath('userData', process.env.FITWRIGHT_USER_DATA)

if (!app.requestSingleInstanceLock({ files: filesNamed() })) app.quit()
else {
  secureApp()
  const workbench = app.whenReady().then(() => {
    secureSession()
    app.setAboutPanelOptions({
      applicationName: 'Fitwright',
      applicationVersion: app.getVersion(),
      copyright: 'MIT licence'
    })
    return new Workbench(keysOf(EXAMPLES).find((name) => process.argv.includes(`--example=${name}`)))
  })
  const open = (paths: string[]): void => void workbench.then((ready) => ready.open(paths))
  open(filesNamed())
  app.on('second-instance', (_, __, ___, data) => open((data as { files?: string[] } | null)?.files ?? []))
  app.on('open-file', (event, path) => {
    event.preventDefault()
    open([path])
  })
}
