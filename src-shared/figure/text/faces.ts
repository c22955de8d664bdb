export const FACE_NAMES = ['serif', 'serif-italic', 'serif-bold', 'sans', 'sans-italic', 'sans-bold', 'math'] as const
export type FaceName = (typeof FACE_NAMES)[number]
export type Family = 'serif' | 'sans'

export interface Face {
  /** Under assets/fonts. */
  file: string
  family: string
  style: 'normal' | 'italic'
  weight: 'normal' | 'bold'
}

const face = (
  file: string,
  family: string,
  style: Face['style'] = 'normal',
  weight: Face['weight'] = 'normal'
): Face => ({
  file: `${file}.ttf`,
  family,
  style,
  weight
})

/** STIX Two matches Times and LaTeX reports; Arimo has the metrics of Arial, which journals ask for. */
export const FACES: Record<FaceName, Face> = {
  serif: face('STIXTwoText_400Regular', 'STIX Two Text'),
  'serif-italic': face('STIXTwoText_400Regular_Italic', 'STIX Two Text', 'italic'),
  'serif-bold': face('STIXTwoText_700Bold', 'STIX Two Text', 'normal', 'bold'),
  sans: face('Arimo_400Regular', 'Arimo'),
  'sans-italic': face('Arimo_400Regular_Italic', 'Arimo', 'italic'),
  'sans-bold': face('Arimo_700Bold', 'Arimo', 'normal', 'bold'),
  math: face('NotoSansMath_400Regular', 'Noto Sans Math')
}
