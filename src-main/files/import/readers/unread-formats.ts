/** Formats that are known and not read, each with the way to get its numbers out. */
import { InputError } from '@shared/input-error'
import type { DataFile } from './reader'

interface UnreadFormat {
  what: string
  remedy: string
  /** How the file begins, or what stands at an offset. */
  signatures?: (string | [offset: number, text: string])[]
  /** They count only for a file that is no plain text. */
  extensions?: string
  /** For a format that is a zip archive, a name in it. */
  member?: RegExp
}

const exportFrom = (program: string, as = 'CSV'): string => `Open it in ${program}, and export the data as ${as}.`
const inPython = (call: string): string => `In Python, read it with ${call} and save the columns as CSV.`
const UNPACK = 'Unpack it, and open the file that you need.'
const COPY_TABLE = 'Copy the table from it and paste it into Fitwright, or into a spreadsheet.'

const FORMATS: UnreadFormat[] = [
  {
    what: 'an Origin project',
    remedy: exportFrom('Origin or the free Origin Viewer'),
    signatures: ['CPYA ', 'CPYUA '],
    extensions: 'opj opju ogw ogwu'
  },
  {
    what: 'a Prism project',
    remedy: 'In Prism, save it as .pzfx, or export the table as CSV.',
    signatures: ['PCFFGRA4'],
    extensions: 'pzf prism',
    member: /^data\/sheets\/[^/]+\/sheet\.json$/
  },
  { what: 'an Igor Pro file', remedy: exportFrom('Igor Pro', 'delimited text'), extensions: 'ibw pxp' },
  {
    what: 'a LabVIEW TDMS file',
    remedy: "Open it with NI's TDM add-in for Excel, and save it as XLSX.",
    signatures: ['TDSm'],
    extensions: 'tdms tdm'
  },
  {
    what: 'a Bruker OPUS spectrum',
    remedy: exportFrom('OPUS', 'JCAMP-DX or a data point table'),
    signatures: ['\n\n\xfe\xfe']
  },
  {
    what: 'a Bruker diffraction file',
    remedy: exportFrom('DIFFRAC.EVA', '.xy'),
    signatures: ['RAW1.01', 'RAW4.00'],
    extensions: 'brml',
    member: /^Experiment\d+\/RawData\d+\.xml$/
  },
  { what: 'a Thermo OMNIC spectrum', remedy: exportFrom('OMNIC', 'CSV or JCAMP-DX'), extensions: 'spa spg' },
  {
    what: 'a binary SPC spectrum',
    remedy: exportFrom("the instrument's program", 'text, JCAMP-DX or .Spe'),
    extensions: 'spc'
  },
  {
    what: 'a Princeton Instruments spectrum',
    remedy: exportFrom('LightField or WinSpec', 'CSV or text'),
    extensions: 'spe'
  },
  { what: 'a JASCO spectrum', remedy: exportFrom('Spectra Manager', 'text or JCAMP-DX'), extensions: 'jws' },
  { what: 'a Renishaw spectrum', remedy: exportFrom('WiRE', 'text'), extensions: 'wdf' },
  {
    what: 'an ORTEC .Chn spectrum',
    remedy: 'Open it in MAESTRO or GammaVision, and save it as ASCII .Spe.',
    extensions: 'chn'
  },
  {
    what: 'a Canberra spectrum',
    remedy: 'Open it in Genie 2000, and save it as a toolkit (.tka) file.',
    extensions: 'cnf'
  },
  {
    what: 'a BioLogic file',
    remedy: exportFrom('EC-Lab', 'text (.mpt)'),
    signatures: ['BIO-LOGIC MODULAR FILE'],
    extensions: 'mpr'
  },
  { what: 'an Axon recording', remedy: exportFrom('Clampfit', 'text (.atf)'), extensions: 'abf' },
  {
    what: 'a Tektronix waveform',
    remedy: 'Save it as CSV on the oscilloscope.',
    signatures: [[2, ':WFM#00'], ':WFMPRE:', ':WFMP:'],
    extensions: 'isf'
  },
  { what: "an oscilloscope's binary waveform", remedy: 'Save it as CSV on the oscilloscope.', extensions: 'wfm' },
  {
    what: 'a LeCroy waveform',
    remedy: 'Save it as ASCII or Excel on the oscilloscope.',
    signatures: ['WAVEDESC', [11, 'WAVEDESC']],
    extensions: 'trc'
  },
  {
    what: 'a Vernier experiment',
    remedy: exportFrom('Logger Pro or Graphical Analysis'),
    extensions: 'cmbl qmbl gambl ambl'
  },
  {
    what: 'a CASSY Lab experiment',
    remedy: 'In CASSY Lab, copy the table, and paste it into Fitwright.',
    extensions: 'labx labs'
  },
  { what: 'a PASCO experiment', remedy: exportFrom('Capstone or SPARKvue'), extensions: 'cap spklab' },
  { what: 'a ROOT file', remedy: inPython('uproot'), signatures: ['root\0'] },
  { what: 'a Parquet file', remedy: inPython('pandas.read_parquet'), signatures: ['PAR1\x15'], extensions: 'parquet' },
  { what: 'an Arrow file', remedy: inPython('pandas.read_feather'), signatures: ['ARROW1\0'], extensions: 'feather' },
  { what: 'a FITS file', remedy: inPython('astropy'), signatures: ['SIMPLE  =    '] },
  {
    what: 'a netCDF 3 file',
    remedy: 'Convert it to netCDF 4, which is read: nccopy -k nc4 old.nc new.nc',
    signatures: ['CDF\x01', 'CDF\x02', 'CDF\x05']
  },
  { what: 'an HDF4 file', remedy: 'Convert it to HDF5, which is read, with h4toh5.', signatures: ['\x0e\x03\x13\x01'] },
  {
    what: 'a Python pickle',
    remedy: 'Loading one could run code. In Python, save the numbers as CSV or with np.savez.',
    signatures: ['\x80\x04\x95', '\x80\x05\x95'],
    extensions: 'pkl pickle',
    member: /^[^/]+\/data\.pkl$/
  },
  {
    what: 'an R data file',
    remedy: 'In R, load it and save the table with write.csv.',
    signatures: ['RDX2\n', 'RDX3\n'],
    extensions: 'rds rda rdata'
  },
  {
    what: 'an SQLite database',
    remedy: 'Export the table as CSV, for instance with sqlite3 -csv -header.',
    signatures: ['SQLite format 3\0']
  },
  { what: 'an SPSS file', remedy: exportFrom('SPSS or PSPP'), signatures: ['$FL2', '$FL3'] },
  { what: 'a Stata file', remedy: exportFrom('Stata'), signatures: ['<stata_dta>'] },
  {
    what: 'a VAMAS surface analysis file',
    remedy: exportFrom("CasaXPS or the instrument's program", 'text'),
    signatures: ['', '\n', '\r\n', '\n\n', '\r\n\r\n'].map((blank) => `${blank}VAMAS Surface Chemical Analysis`)
  },
  {
    what: 'a text document',
    remedy: COPY_TABLE,
    signatures: ['{\\rtf'],
    extensions: 'doc docx odt',
    member: /^word\/document\d*\.xml$/
  },
  { what: 'a presentation', remedy: COPY_TABLE, extensions: 'ppt pptx odp', member: /^ppt\/presentation\.xml$/ },
  { what: 'a PDF document', remedy: COPY_TABLE, signatures: ['%PDF'] },
  {
    what: 'a picture',
    remedy: 'Export the numbers behind it as CSV, from the program that made it.',
    signatures: ['\x89PNG', '\xff\xd8\xff', 'GIF87a', 'GIF89a', 'II*\0', 'MM\0*'],
    extensions: 'bmp webp heic'
  },
  { what: 'a sound recording', remedy: exportFrom('Audacity', 'sample data'), extensions: 'wav mp3 flac' },
  { what: 'a 7-Zip archive', remedy: UNPACK, signatures: ['7z\xbc\xaf\x27\x1c'] },
  { what: 'a RAR archive', remedy: UNPACK, signatures: ['Rar!\x1a\x07'] },
  { what: 'a bzip2 archive', remedy: UNPACK, signatures: [[4, '1AY&SY']] },
  { what: 'an xz archive', remedy: UNPACK, signatures: ['\xfd7zXZ\0'] },
  { what: 'a Zstandard archive', remedy: UNPACK, signatures: ['\x28\xb5\x2f\xfd'] }
]

function refuse(what: string, remedy: string): never {
  throw new InputError(`it is ${what}, which Fitwright does not read. ${remedy}`)
}

function byExtension(fileName: string): UnreadFormat | undefined {
  const extension = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase() ?? ''
  return FORMATS.find(({ extensions }) => extensions?.split(' ').includes(extension))
}

function hasSignature(head: string, { signatures = [] }: UnreadFormat): boolean {
  return signatures.some((mark) =>
    typeof mark === 'string' ? head.startsWith(mark) : head.startsWith(mark[1], mark[0])
  )
}

/** Text in UTF-16 has zeros too, but never two together. */
function isBinary(head: string): boolean {
  const start = head.slice(0, 4096)
  return (
    start.replace(/\0+$/, '').includes('\0\0') ||
    [...start].filter((c) => c > '\0' && c < '\t').length > start.length / 100
  )
}

/** Some instruments put plain tables between <Section> lines. XML has one root, and tags on most of its lines. */
function isMarkup(head: string, { bytes }: DataFile): boolean {
  const tail = bytes.toString('latin1', Math.max(0, bytes.length - 1000)).replaceAll('\0', '')
  if (/^\s*<(\?xml|!doctype|!--)/i.test(head)) return /<\/|\/>/.test(tail)
  const root = /^\s*<([a-z_][\w:.-]*)[\s>]/i.exec(head)?.[1]
  if (!root || !tail.trimEnd().endsWith(`</${root}>`)) return false
  const lines = head.split('\n').filter((line) => line.trim())
  return lines.filter((line) => /<\/|\/>/.test(line)).length > lines.length / 2
}

/** Before the members of a zip archive are taken for files of their own. */
export function refuseUnreadArchive(fileName: string, members: readonly { name: string }[]): void {
  const isWorkbook = members.some(({ name }) => name.startsWith('xl/'))
  const format =
    FORMATS.find(({ member }) => member && members.some(({ name }) => member.test(name))) ?? byExtension(fileName)
  if (format && !isWorkbook) refuse(format.what, format.remedy)
}

export function refuseUnreadFormat(head: string, file: DataFile): void {
  const isXml = isMarkup(head, file)
  const format =
    FORMATS.find((known) => hasSignature(head, known)) ?? (isXml || isBinary(head) ? byExtension(file.name) : undefined)
  if (format) refuse(format.what, format.remedy)
  const remedy = exportFrom('the program that made it', 'CSV or XLSX')
  if (isXml) refuse(/<html/i.test(head) ? 'a web page with no table' : 'a kind of XML', remedy)
  if (head.startsWith('\xd0\xcf\x11\xe0'))
    refuse("another program's document in the container that .xls files use", remedy)
}
