/** A workbook's dates and times, as text that the reader of moments knows. */
import { CFB } from 'xlsx'

const EXCEL_EPOCH = Date.UTC(1899, 11, 30)
const FINE_TIME = /office:value-type="time"([^<>]*?)office:time-value="(-?)PT(\d+)H(\d+)M([\d.]+)S"/g

/** `serial` counts days. */
export function momentText(serial: number, format: string, from1904: boolean): string {
  const milliseconds = Math.round(serial * 86_400_000)
  const iso = new Date(EXCEL_EPOCH + milliseconds + (from1904 ? 1462 * 86_400_000 : 0)).toISOString()
  const showsDate = /[dy]/i.test(format.replace(/\[.*?\]|".*?"/g, ''))
  if (!showsDate && (serial < 41 || (serial < 4000 && /\[[hms]+\]/i.test(format))))
    return `${Math.floor(milliseconds / 3_600_000)}${iso.slice(13, 23).replace('.000', '')}`
  return Number.isInteger(serial) && !/h/i.test(format)
    ? iso.slice(0, 10)
    : iso.slice(0, 23).replace('T', ' ').replace('.000', '')
}

/** SheetJS drops the sign and the fractions of a second from an OpenDocument time, so it gets such cells as text. */
export function withTimesAsText(file: Buffer): Buffer {
  if (!file.includes('META-INF/manifest.xml')) return file
  const archive: unknown = CFB.read(file, { type: 'buffer' })
  const entry: { content: Uint8Array; size: number } | null = CFB.find(archive, 'content.xml')
  const xml = Buffer.from(entry?.content ?? []).toString('latin1')
  if (!entry || !/time-value="(-|[^".]*\.)/.test(xml)) return file
  const rewritten = xml.replace(FINE_TIME, (_, between: string, sign: string, ...parts: string[]) => {
    const [hours, minutes, seconds] = parts.map(Number)
    const text = momentText((3600 * hours + 60 * minutes + seconds) / 86_400, '[h]', false)
    return `office:value-type="string"${between}office:string-value="${sign}${text}"`
  })
  entry.content = Buffer.from(rewritten, 'latin1')
  entry.size = entry.content.length
  return CFB.write(archive, { type: 'buffer', fileType: 'zip' })
}
