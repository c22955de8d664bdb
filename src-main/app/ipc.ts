/** The one door from the window: each call's sender, shape and paths are checked here. */
import { ipcMain, type IpcMainInvokeEvent, type WebContents } from 'electron'
import { z } from 'zod'
import { type Call, callSchema, CHANNELS, type Reply } from '@shared/contract/channels'
import type { Need } from '@shared/contract/access'
import { failureOf } from '@shared/contract/failure'
import { validate } from '@shared/contract/validate'
import { WIRES } from '@shared/contract/wires'
import type { Grants } from './grants'
import { APP_PAGE } from './security'

function checked(message: unknown, grants: Grants): Call {
  const call = validate(callSchema, message, 'call')
  const channel: { request: z.ZodType; needs?(request: unknown): readonly Need[] } = CHANNELS[call.channel]
  const request = validate(channel.request, call.request, 'request')
  for (const need of channel.needs?.(request) ?? []) grants.require(...need)
  return { ...call, request }
}

export function listen(contents: WebContents, grants: Grants, dispatch: (call: Call) => Promise<Reply>): void {
  const handle = (wire: string, answer: (message: unknown) => unknown): void =>
    ipcMain.handle(wire, (event: IpcMainInvokeEvent, message: unknown) => {
      if (event.sender !== contents || event.senderFrame?.url !== APP_PAGE || event.senderFrame.parent)
        throw new Error('Only the app’s own page may call.')
      return answer(message)
    })
  handle(WIRES.dropped, (paths) =>
    z
      .array(z.string())
      .parse(paths)
      .map((path) => grants.allow('read', path))
  )
  handle(WIRES.call, async (message) => {
    try {
      return await dispatch(checked(message, grants))
    } catch (error) {
      return failureOf(error)
    }
  })
}
