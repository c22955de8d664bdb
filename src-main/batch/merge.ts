import { existsSync } from 'node:fs'
import { InputError } from '@shared/input-error'
import { BatchFolder, configPath } from './folder'
import { writeSummary } from './summary'

/** Gathers the chunks of shards, whether they wrote to one folder or each to its own, and writes the summary. */
export async function merge(paths: readonly string[], target = paths[0]): Promise<BatchFolder> {
  const shards = await Promise.all(
    [...paths, ...(existsSync(configPath(target)) ? [target] : [])].map(BatchFolder.openChecked)
  )
  const [first] = shards
  const stranger = shards.find(({ config }) => config.run !== first.config.run)
  if (stranger)
    throw new InputError(
      `${stranger.path} holds a batch of other data or settings than ${first.path}. Merge only shards of one batch.`
    )
  const merged = new BatchFolder(target, first.config)
  if (shards.length === paths.length) await merged.write(first.input(), first.places())
  const wanted = new Set(merged.missingChunks({ withValues: true }))
  for (const shard of shards) {
    if (wanted.size === 0) break
    const lacking = new Set(shard.missingChunks({ withValues: true }))
    for (const chunk of wanted)
      if (!lacking.has(chunk) && wanted.delete(chunk)) await merged.writeChunk(chunk, shard.readChunk(chunk))
  }
  await writeSummary(merged)
  return merged
}
