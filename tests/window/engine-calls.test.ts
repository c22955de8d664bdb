import { beforeEach, expect, test, vi } from 'vitest'
import { Cancelled, MissingColumn } from '@shared/contract/failure'
import { InputError } from '@shared/input-error'
import { askEngine } from '../../src-renderer/state/engine'

const calls = vi.hoisted(() => [] as { resolve(reply: unknown): void; reject(error: unknown): void }[])
vi.mock('../../src-renderer/state/bridge', () => ({
  call: () => new Promise((resolve, reject) => calls.push({ resolve, reject }))
}))
beforeEach(() => void calls.splice(0))

const values = Float64Array.of(1, 2, 3)
const ask = (slot: string) =>
  askEngine('fit:run', { datasets: [{ data: { type: 'xy', x: values, y: values }, model: 'a*x' }] }, {}, slot)

test.each([new MissingColumn(), new InputError('Refused.')])(
  'a call that a newer one has replaced does not try again after a failure (%#)',
  async (failure) => {
    const older = ask('fit')
    const newer = ask('fit')
    calls[0].reject(failure)
    await expect(older).rejects.toBeInstanceOf(Cancelled)
    calls[1].resolve('answer')
    expect([await newer, calls.length]).toEqual(['answer', 2])
  }
)

test('the newest call of its slot sends the columns that the engine lacks', async () => {
  const own = ask('fit')
  void ask('other')
  calls[0].reject(new MissingColumn())
  await vi.waitUntil(() => calls.length === 3)
  calls[2].resolve('answer')
  expect(await own).toBe('answer')
})
