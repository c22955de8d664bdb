/** Stands for fontkit in every bundle: only TrueType and the plain shaper, which is all that the bundled fonts need. */
import { registerFormat } from 'fontkit/core'
import { TTFFont } from 'fontkit/formats/TTFFont'

registerFormat(TTFFont)

export { create } from 'fontkit/core'
