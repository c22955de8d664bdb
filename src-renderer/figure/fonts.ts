import { shallowRef } from 'vue'
import { FACE_NAMES, FACES } from '@shared/figure/text/faces'
import type { Typography } from './typography'

/** Undefined until the fonts and the typesetter have loaded, which the first paint does not wait for. */
export const typography = shallowRef<Typography>()
let loading: Promise<Typography> | undefined

async function load(): Promise<Typography> {
  const fonts = FACE_NAMES.map(async (face) => {
    const { file, family, style, weight } = FACES[face]
    const bytes = await (await fetch(`../assets/fonts/${file}`)).arrayBuffer()
    document.fonts.add(new FontFace(family, bytes, { style, weight }))
    return [face, new Uint8Array(bytes)] as const
  })
  const [{ Typography }, ...faces] = await Promise.all([import('./typography'), ...fonts])
  return (typography.value = new Typography(new Map(faces)))
}

export const loadFonts = (): Promise<Typography> => (loading ??= load())
