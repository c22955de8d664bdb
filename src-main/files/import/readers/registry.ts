/** The formats that are read. Each reader is loaded only for a file that looks like its own. */
import { InputError } from '@shared/input-error'
import { LIMITS } from '@shared/limits'
import { Allowance } from './archive/allowance'
import { withDistinctNames } from './common/sheets'
import type { DataFile, ReadContext, Reader, Sheet } from './reader'
import { refuseUnreadFormat } from './unread-formats'

interface Format {
  /** For the file dialogs. */
  extensions: string[]
  /** `head` is the start of the file, one character for each byte, or for each character after a byte-order mark. */
  claims(head: string, file: DataFile): boolean
  load(): Promise<{ read: Reader }>
}

type Settings = Pick<ReadContext, 'options' | 'progress'>

/** Room for a long preamble of comments. */
const HEAD = 2 ** 16

/** The signature may follow a block of the user's own, of 512 bytes or a power of two times that. */
function isHdf5({ bytes }: DataFile): boolean {
  for (let at = 0; at < bytes.length; at = Math.max(512, 2 * at))
    if (bytes.toString('latin1', at, at + 8) === '\x89HDF\r\n\x1a\n') return true
  return false
}

/** "# Hz dB" is a valid option line, but without the extension it is more likely a header. */
function isTouchstone(head: string, { name }: DataFile): boolean {
  const first = /^[ \t]*([^!\s][^!\r\n]*)/m.exec(head)?.[1] ?? '#'
  if (/^\[version\] *2\./i.test(first)) return /^\[number of ports\]/im.test(head)
  if (!first.startsWith('#')) return false
  const options = first.match(/(?<=[#\s])([kmgt]?hz|[syzhg]|db|ma|ri|r\s+[\d.]+)(?!\S)/gi) ?? []
  const words = first.match(/[^#\s]+/g) ?? []
  return (
    /\.[syzhg]\d+p$/i.test(name) ||
    (options.length >= 3 && words.length <= options.length + 1 && /\b(db|ma|ri)\b/i.test(first))
  )
}

const hasRoot = (head: string, name: string): boolean =>
  /^\s*</.test(head) && new RegExp(`<(\\w+:)?${name}\\b`).test(head)

/** Containers come first, since what they hold may show in their first bytes. */
const FORMATS: Format[] = [
  {
    extensions: ['zip', 'npz'],
    claims: (head) => ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'].some((mark) => head.startsWith(mark)),
    load: () => import('./zip')
  },
  { extensions: ['gz', 'tgz'], claims: (head) => head.startsWith('\x1f\x8b'), load: () => import('./gzip') },
  { extensions: ['tar'], claims: (head) => head.startsWith('ustar', 257), load: () => import('./tar') },
  { extensions: ['npy'], claims: (head) => head.startsWith('\x93NUMPY'), load: () => import('./numpy') },
  { extensions: ['h5', 'hdf5', 'nxs', 'nc'], claims: (_, file) => isHdf5(file), load: () => import('./hdf5') },
  {
    extensions: ['mat'],
    claims: (head) => head.startsWith('MATLAB 5.0 MAT-file') || ['\0\x01IM', '\x01\0MI'].includes(head.slice(124, 128)),
    load: () => import('./matlab')
  },
  {
    extensions: [],
    claims: (head) => /^(.\0\0\0|\0\0..)[^]{8}(.\0\0\0|\0\0\0.){2}\w/s.test(head),
    load: () => import('./matlab4')
  },
  { extensions: ['pzfx'], claims: (head) => hasRoot(head, 'GraphPadPrismFile'), load: () => import('./prism') },
  { extensions: ['xrdml'], claims: (head) => hasRoot(head, 'xrdMeasurements?'), load: () => import('./xrdml') },
  {
    extensions: ['xlsx', 'xls', 'xlsm', 'xlsb', 'ods', 'numbers'],
    // Some instruments write an HTML table or Excel's old XML and call it .xls.
    claims: (head) =>
      head.startsWith('PK\x03\x04') ||
      head.startsWith('\xd0\xcf\x11\xe0') ||
      /^\W*(<[\s\S]*)?<(table|workbook)\b/i.test(head.slice(0, 4096)),
    load: () => import('./workbook')
  },
  {
    extensions: ['jdx', 'dx', 'jcm'],
    claims: (head) => /^[ \t]*##[ \t]*(JCAMP[^=\n]{0,5}|XY ?DATA|XY ?POINTS|PEAK ?TABLE|NTUPLES)[ \t]*=/im.test(head),
    load: () => import('./jcamp')
  },
  {
    extensions: ['spe'],
    claims: (head, { bytes }) => /^\s*\$\w+:/.test(head) && (head.includes('$DATA:') || bytes.includes('$DATA:')),
    load: () => import('./ortec')
  },
  { extensions: ['tka'], claims: (_, { name }) => /\.tka$/i.test(name), load: () => import('./toolkit') },
  { extensions: ['s1p', 's2p', 's3p', 's4p'], claims: isTouchstone, load: () => import('./touchstone') },
  {
    extensions: ['xvg', 'agr'],
    claims: (head) =>
      /^\s*[#@]/.test(head) &&
      /^@[ \t]*(type +(xy|bar)|([xy]axis +label|s\d+ +legend|title) +"|target +(g\d+\.)?s\d|with +g\d|version +\d{5})/im.test(
        head
      ),
    load: () => import('./grace')
  },
  {
    extensions: ['json', 'jsonl', 'ndjson'],
    // Logs begin their lines with "[12.5]" or "[INFO]".
    claims: (head) => /^\s*(\{\s*["}]|\[\s*([[{"\]]|(-?[\d.e+-]+|null|NaN|true|false)\s*,))/i.test(head),
    load: () => import('./json')
  }
]

export const DATA_EXTENSIONS: readonly string[] = [
  ...['csv', 'tsv', 'txt', 'dat', 'lvm'],
  ...FORMATS.flatMap(({ extensions }) => extensions)
]

function headOf(bytes: Buffer): string {
  const head = bytes.toString('latin1', 0, HEAD)
  if (/^(\xff\xfe|\xfe\xff)/.test(head)) return head.slice(2).replaceAll('\0', '')
  return head.replace(/^\xef\xbb\xbf/, '')
}

async function sheetsAt(depth: number, file: DataFile, settings: Settings, allowance: Allowance): Promise<Sheet[]> {
  if (file.bytes.length === 0) throw new InputError('it is empty. Check that it was saved or copied completely.')
  if (depth > LIMITS.archiveNesting)
    throw new InputError(
      `it is packed more than ${LIMITS.archiveNesting} times over, which is the limit. Unpack it first.`
    )
  const context: ReadContext = {
    ...settings,
    allowance,
    open: (inner) => sheetsAt(depth + 1, inner, settings, allowance)
  }
  const head = headOf(file.bytes)
  for (const format of FORMATS) {
    if (!format.claims(head, file)) continue
    const { read } = await format.load()
    const sheets = await read(file, context)
    if (sheets.length > 0) return withDistinctNames(sheets)
  }
  refuseUnreadFormat(head, file)
  const { read } = await import('./delimited')
  return read(file, context)
}

/** What no format claims is read as delimited text. */
export function sheetsOf(file: DataFile, settings: Settings): Promise<Sheet[]> {
  return sheetsAt(0, file, settings, new Allowance())
}
