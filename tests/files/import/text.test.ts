import iconv from 'iconv-lite'
import { describe, expect, it } from 'vitest'
import { BODY, each, UNNAMED, XY } from './cases'
import { columnsOf, read, withRemedy } from './support'

describe('splitting lines', () => {
  each([
    ['drops the semicolons that Excel put after lines of commas', 'x,y;;|1,2.5;;|2,3.5;;|3,5.5;;', XY],
    ['takes CR CR LF as one line end', 'x,y\r\r|s,V\r\r|1,2.5\r\r|2,3.5', { 'x [s]': [1, 2], 'y [V]': [2.5, 3.5] }],
    ['opens lines that Excel quoted whole', '"x,y"|"1,2.5"|"2,3.5"|"3,5.5"', XY],
    ['ignores a semicolon that ends each line', 'x,y;|1,2.5;|2,3.5;|3,5.5;', XY],
    ['keeps the rows between two ditto marks', 'x,y,c|1,2.5,"|2,3.5,"|3,5.5,a', { ...XY, c: [null, null, null] }],
    [
      'keeps a quoted remark of two lines in one cell',
      'x,y,c|1,2.5,"a|b"|2,3.5,|3,5.5,',
      { ...XY, c: [null, null, null] }
    ],
    ['parts columns at ", " beside decimal commas', 'x, y|1,0, 2,5|2, 3,5|3,0, 5,5', XY],
    ['ignores a byte-order mark on every line', '\ufeff"x",y|\ufeff"1",2.5|\ufeff"2",3.5|\ufeff"3",5.5', XY],
    ['ignores the zeros that pad a setting', `Serial: A7${'\0'.repeat(50)}|x,y|${BODY}`, XY],
    [
      'does not join digits across zeros',
      `x,y|1,2.5|2,3${'\0'.repeat(50)}3,5.5`,
      { ...XY, y: [2.5, null, 5.5] },
      /3\?/
    ],
    ['reads text in <Section> lines', `<Setup>|Mode=2|</Setup>|<Data>|Fields=x, y|${BODY}|</Data>`, XY],
    [
      'reads the body of a LaTeX table',
      String.raw`\begin{tabular}{cc}|\toprule|$t$ / \si{\milli\second} & {$U$ (V)} \\ \midrule|1 & $2{,}5 \pm 0{,}1$ \\|\num{2e1} & $(3.5 \pm 0.2) \cdot 10^{2}$ \\ % odd|\end{tabular}`,
      { 't [ms]': [1, 20], 'U [V]': [2.5, 350], 'U uncertainty [V]': [0.1, 20] },
      /mixes/
    ],
    [
      'says when lines of numbers have another separator',
      `x;y|1;2.5|2;3.5|3;5.5||7 8|9 1`,
      XY,
      /rows 6 and 7.*another separator/
    ],
    [
      'parts Fortran numbers that touch',
      ' 1.0E+00-2.0E+00| 2.0E+00 3.0E+00',
      { 'Column 1': [1, 2], 'Column 2': [-2, 3] }
    ],
    [
      'finds the gap in aligned columns',
      '  x    y    z|1.0  2.0  3.0|2.0       4.0|3.0  4.0  5.0',
      { x: [1, 2, 3], y: [2, null, 4], z: [3, 4, 5] }
    ],
    [
      'keeps empty cells between tabs',
      '1\t2\t|2\t\t5|3\t4\t',
      { 'Column 1': [1, 2, 3], 'Column 2': [2, null, 4], 'Column 3': [null, 5, null] }
    ],
    ['says when it joins tabs that line columns up', '1\t\t2.5|2\t3.5|3\t\t5.5', UNNAMED, /Several tabs/],
    [
      'keeps decimal commas whole between spaces',
      '0,5 254,5453|2,5 955,4724',
      { 'Column 1': [0.5, 2.5], 'Column 2': [254.5453, 955.4724] }
    ],
    [
      'says when a space might group thousands',
      '1 200|2 300',
      { 'Column 1': [1, 2], 'Column 2': [200, 300] },
      /thousands/
    ],
    [
      'converts units that spaces set apart',
      't U|1 s 2.5 V|2 s 950 mV',
      { 't [s]': [1, 2], 'U [V]': [2.5, 0.95] },
      /mV were converted/
    ],
    [
      'names the column after a spaced ±',
      'y z|2.5 ± 0.1 7|3.5 ± 0.2 8',
      { y: [2.5, 3.5], 'y uncertainty': [0.1, 0.2], z: [7, 8] }
    ],
    [
      'takes an Excel error in any language for a cell',
      'x,y|#ÜBERLAUF!,1|#####,2|#Н/Д,3|4,4',
      { x: [null, null, null, 4], y: [1, 2, 3, 4] }
    ],
    [
      'warns of a last row that was cut off',
      'x,y|1,2.5|2,3.5|3',
      { x: XY.x, y: [2.5, 3.5, null] },
      /ends in the middle of row 4/
    ],
    [
      'warns of commas that may cut numbers',
      '1,950.5|2,1,250.5',
      { 'Column 1': [1, 2], 'Column 2': [950.5, 1], 'Column 3': [null, 250.5] },
      /cut a number/
    ]
  ])

  it('reads UTF-8 in spite of a stray byte', async () => {
    const table = await read(Buffer.concat([Buffer.from('# '), Buffer.of(0xff), Buffer.from('\nθ,Größe\n1,2')]))
    expect(columnsOf(table)).toEqual({ θ: [1], Größe: [2] })
  })

  it('reads a Markdown table', async () => {
    expect(columnsOf(await read('| x | y |\n|---|--:|\n| 1 | 2.5 |\n| 2 | 3.5 |\n| 3 | 5.5 |'))).toEqual(XY)
  })

  it.each([
    ['windows-1251', 'Напряжение'],
    ['shift_jis', '温度センサーの電圧'],
    ['cp850', 'Stromstärke'],
    ['windows-1252', 'Hétérogénéité'],
    ['windows-1252', 'Área cœur fenêtre año così Ø'],
    ['windows-1252', 'Måling størrelse på'],
    ['windows-1250', 'Wydłużenie'],
    ['windows-1250', 'Prąd'],
    ['windows-1250', 'Prędkość'],
    ['windows-1250', 'Napětí'],
    ['windows-1250', 'Měření'],
    ['windows-1250', 'Težnost'],
    ['windows-1251', 'U мВ'],
    ['windows-1251', 'Сила тока'],
    ['windows-1253', 'Θερμοκρασία δείγματος'],
    ['gbk', '光强'],
    ['utf-32le', 'λ']
  ])('finds the encoding %s', async (encoding, name) => {
    const table = await read(iconv.encode(`t;${name}\n1;2\n3;4\n`, encoding, { addBOM: true }))
    expect(table.columns[1].name).toBe(name)
  })
})

describe('numbers', () => {
  each([
    [
      'applies the factor that MATLAB prints above a matrix',
      '  1.0e+03 *||  0.0010  0.0025|  0.0020  0.0035|  0.0030  0.0055',
      UNNAMED,
      /factor in row 1/
    ],
    [
      'joins the sign that a balance prints apart',
      '1 +  2.5 g|2 -  3.5 g',
      { 'Column 1': [1, 2], 'Column 2': [null, null], 'Column 3 [g]': [2.5, -3.5] },
      /signs/
    ],
    [
      'leaves a named column of + and - alone',
      'x drug y|1 + 2.5|2 - 3.5',
      { x: [1, 2], drug: [null, null], y: [2.5, 3.5] }
    ],
    ['reads degrees and minutes', `n;θ|1;10°30'|2;-0°15'|3;1° 30' 36"`, { n: [1, 2, 3], 'θ [°]': [10.5, -0.25, 1.51] }],
    [
      'says when a whole column could not be read',
      'x;y|1;(2dB,3°)|2;(4dB,5°)',
      { x: [1, 2], y: [null, null] },
      /could not be read/
    ],
    [
      'says how it read an ambiguous comma',
      'a\tb|1\t1,250|2\t2,500',
      { a: [1, 2], b: [1.25, 2.5] },
      /as a decimal mark/
    ],
    [
      'learns the decimal mark from another column',
      'a;b|0,5;1.250|1,5;2.500',
      { a: [0.5, 1.5], b: [1250, 2500] },
      /as a thousands mark/
    ],
    ['reads a negative number in brackets', 'x;y|1;(-0,5)', { x: [1], y: [-0.5] }],
    ['reads a column of ±0.1', 'y;±|2;±0,1', { y: [2], '±': [0.1] }],
    ['keeps decimal commas under "Time, s"', 'Time, s|1,5|3,25', { 'Time [s]': [1.5, 3.25] }, /decimal comma/],
    ['empties an overload mark', 'x,y|1,2.5|2,9.9E+37', { x: [1, 2], y: [2.5, null] }, /overload/],
    ['keeps -9999, and asks', 'x,y|1,2.5|2,-9999', { x: [1, 2], y: [2.5, -9999] }, /missing value/],
    [
      'keeps the numbers of a column mostly below a limit',
      'x,y|1,<0.1|2,<0.1|3,0.5',
      { x: XY.x, y: [null, null, 0.5] },
      /rows 2 and 3/
    ],
    ['says when only some cells have a unit', 'x;R|1;470|2;1 kΩ', { x: [1, 2], 'R [kΩ]': [470, 1] }, /only some cells/],
    ['says how it read ± 2 %', 'x;y|1;50 ± 2 %', { x: [1], y: [50], 'y uncertainty': [1] }, /percentage of the value/],
    [
      'gives (50 ± 2) % an absolute uncertainty',
      'x;y|1;(50 ± 2) %',
      { x: [1], 'y [%]': [50], 'y uncertainty [%]': [2] }
    ]
  ])

  it.each([
    ['dU (mV)', 5, 0.005],
    ['U error (%)', 5, 10],
    ['rel. error', 0.05, 10]
  ])('converts "%s" before it gives error bars', async (name, size, inVolts) => {
    const { columns } = await read(`x;U (V);${name}\n1;200;${size}\n2;-200;${size}`)
    const bars = columns.filter(({ errorOf }) => errorOf === 1)
    expect(bars.map(({ unit, values }) => [unit, ...values])).toEqual([['V', inVolts, inVolts]])
  })
})

describe('headers', () => {
  each([
    [
      'says when it takes unquoted names for those of R',
      'x\ty|1\t1\t2.5|2\t2\t3.5|3\t3\t5.5',
      { 'Column 1': XY.x, ...XY },
      /one name too few/
    ],
    [
      'takes numbered trials under one heading as names',
      'L,T (s),|,1,2|20,.9,.8|40,1.2,1.3',
      { L: [20, 40], 'T 1 [s]': [0.9, 1.2], 'T 2 [s]': [0.8, 1.3] },
      /part of the names/
    ],
    [
      'leaves out a row that numbers the columns',
      'n,x,y|1,2,3|1,1,2.5|2,2,3.5|3,3,5.5',
      { n: XY.x, ...XY },
      /numbers the columns/
    ],
    [
      'joins groups, symbols and units',
      'Up,,Down,|t,T,t,T|s,K,s,K|1,2,3,4',
      { 'Up t [s]': [1], 'Up T [K]': [2], 'Down t [s]': [3], 'Down T [K]': [4] }
    ],
    ['keeps the brackets of a function in its name', 'V(in),log(I/A)|1,2', { 'V(in)': [1], 'log(I/A)': [2] }],
    ['takes no setting in a comment for names', '# rows: 3|# type: matrix|1 2.5|2 3.5|3 5.5', UNNAMED],
    ['takes symbols over units as names', 'm,F|kg,N|1,2|3,4', { 'm [kg]': [1, 3], 'F [N]': [2, 4] }],
    ['takes "T (s)" under a title as a name', 'Measured by Kim|T (s)|1.5|2.5', { 'T [s]': [1.5, 2.5] }],
    ['reads full-width brackets', 't（s）,y|1,2|3,4', { 't [s]': [1, 3], y: [2, 4] }],
    [
      'joins two levels',
      'U,,I,|value,error,value,error|1,.1,2,.2',
      { U: [1], 'U error': [0.1], I: [2], 'I error': [0.2] }
    ],
    ['numbers repeated names', 'x,x,x|1,2,3', { x: [1], 'x 2': [2], 'x 3': [3] }],
    ['passes over the row names of R', '"x" "y"|"1" 1 2.5|"2" 2 3.5|"3" 3 5.5', { 'Column 1': XY.x, ...XY }],
    [
      'takes numbers beside an empty corner as names',
      ',10,20|400,.1,.2|410,.3,.4',
      { 10: [0.1, 0.3], 20: [0.2, 0.4], 'Column 1': [400, 410] },
      /read as the names/
    ],
    [
      'takes quantities over bare numbers as names',
      `300 K,310 K|${BODY}`,
      { '300 K': XY.x, '310 K': XY.y },
      /read as the names/
    ],
    [
      'takes a first row in even steps for names',
      '10,20,30,40,50,60|1.5,1.2,1.7,1.1,1.9,1.3|1.4,1.3,1.6,1.2,1.8,1.1',
      { 10: [1.5, 1.4], 20: [1.2, 1.3], 30: [1.7, 1.6], 40: [1.1, 1.2], 50: [1.9, 1.8], 60: [1.3, 1.1] },
      /read as the names/
    ],
    ['does not take a setting for the header', `Gain,10|Rate,200|${BODY}`, UNNAMED, /rows 1 and 2/],
    ['does not take a sentence for the header', `# from logger|${BODY}`, UNNAMED],
    [
      'takes units from the settings of LabVIEW',
      'Y_Unit_Label\tVolts\tNewtons|X_Dimension\tTime\tTime|***End_of_Header***|X_Value\tU\tF\tComment|0\t1.5\t2.5|1\t1.6\t2.7',
      { 'X_Value [s]': [0, 1], 'U [Volts]': [1.5, 1.6], 'F [Newtons]': [2.5, 2.7] }
    ]
  ])
})

describe('finding the table', () => {
  const settings = Array.from({ length: 20 }, (_, n) => `Setting,${n}|`).join('')
  each([
    [
      'leaves out labelled summaries that go on counting',
      'n,,y|1,,2|2,,4|3,,9|4,Mean,5|5,Max,9',
      { n: XY.x, y: [2, 4, 9] },
      /rows 5 and 6/
    ],
    [
      'keeps the settings out of a single channel',
      'Samples\t3|Y_Unit_Label\tV|Delta_X\t0.5|***End_of_Header***|X_Value\tU\tComment|\t2.5|\t3.5|\t5.5',
      { 'Time [s]': [0, 0.5, 1], 'U [V]': XY.y },
      /time column/
    ],
    ['prefers a short table to long settings', `${settings}|x,y|${BODY}`, XY],
    [
      'leaves out settings that run on beside it',
      'x,y,,a,1|1,2.5,,b,2|2,3.5,,c,3|3,5.5,,d,4|,,,e,5',
      XY,
      /side calculations in D1:E5/
    ],
    ['keeps a first row with an unreadable cell', 'x,y|about 1,2.5|2,3.5|3,5.5', { ...XY, x: [null, 2, 3] }, /about 1/],
    [
      'keeps such a row when there is no header',
      '1,overload|2,3.5|3,5.5',
      { ...UNNAMED, 'Column 2': [null, 3.5, 5.5] },
      /overload/
    ],
    ['reads on past a row of words', 'x,y|1,2.5|2,3.5|error,error|3,5.5', XY, /row 4/],
    ['reads on past a word in a single column', 'x|1.5|oops|2.5|3.5', { x: [1.5, null, 2.5, 3.5] }, /oops/],
    ['leaves out the date above it', '2024-03-01||1.5|2.5', { 'Column 1': [1.5, 2.5] }, /row 1/],
    ['leaves out a sentence with a number in it', 'x y|1 2.5|2 3.5|changed range to 10 here|3 5.5', XY, /row 4/],
    ['leaves out a comment after the numbers', 'x y|1 2.5 #bad 7|2 3.5|3 5.5', XY],
    ['leaves out its size', '1 3|1.5 2.5 3.5', { 'Column 1': [1.5], 'Column 2': [2.5], 'Column 3': [3.5] }, /row 1/],
    ['mentions a number below it', `x,y|${BODY}||result|4.56`, XY, /row 7/],
    ['leaves out a labelled mean, quoted briefly', `x,y|${BODY}|Mean,3.8333333333333335`, XY, /"Mean 3\.8333"/],
    ['leaves out an unlabelled mean and deviation', `x,y|${BODY}||2,3.8333|1,1.5275`, XY, /rows 6 and 7/],
    [
      'keeps a proportional row that equals the sum',
      'x,y|1,2|2,4|3,6|4,8|10,20',
      { x: [1, 2, 3, 4, 10], y: [2, 4, 6, 8, 20] }
    ],
    [
      'keeps a reading that equals the mean',
      'g|9.81|9.79|9.83||9.81|9.85',
      { g: [9.81, 9.79, 9.83, 9.81, 9.85] },
      /^The file has a gap above row 6[^\n]*$/
    ],
    ['keeps a person called Max', 'who,h|Anna,170|Max,180|Li,160', { who: [null, null, null], h: [170, 180, 160] }]
  ])

  it.each([
    ['opens another table', 'a,b|7,8|9,9||x,y|' + BODY, /1 more table/, { a: [7, 9], b: [8, 9] }],
    ['parts two runs', `x,y|${BODY}||x,y|7,8|9,9`, /joined/, XY],
    ['drops a last row that equals the mean', 'x,y|1,2|2,5|6,5|3,4', /equals the mean/, { x: [1, 2, 6], y: [2, 5, 5] }],
    ['keeps a row taken for a setting', 'x,y|start:,1|2,3|4,5', /setting/, { x: [null, 2, 4], y: [1, 3, 5] }],
    [
      'takes a labelled row as the header',
      'drug,1,2|a,.1,.2|b,.3,.4',
      /No header/,
      { drug: [null, null], 1: [0.1, 0.3], 2: [0.2, 0.4] }
    ],
    ['reads the other decimal mark', 'a\tb|1\t1,250|2\t2,500', /decimal/, { a: [1, 2], b: [1250, 2500] }]
  ])('%s with one click on the note', async (_, file, note, columns) => {
    expect(columnsOf(await withRemedy(file.replaceAll('|', '\n'), note))).toEqual(columns)
  })
})

describe('time', () => {
  each([
    [
      'follows a twelve-hour clock past noon',
      't,y|12:40:00,1|12:50:00,2|1:10:00,3',
      { 't [s]': [0, 600, 1800], y: XY.x },
      /since 12:40/
    ],
    [
      'counts starts and ends from the same moment',
      'a,b|10:00:00,10:01:00|10:05:00,10:06:30',
      { 'a [s]': [0, 300], 'b [s]': [60, 390] },
      /since 10:00/
    ],
    [
      'counts a later run from its own start',
      'a,b|10:00:00,14:00:00|10:05:00,14:06:00',
      { 'a [s]': [0, 300], 'b [s]': [0, 360] },
      /since 14:00/
    ],
    [
      'reads the durations of pandas',
      't,y|0 days 00:00:01,1|1 days 02:00:00,2',
      { 't [s]': [1, 93600], y: [1, 2] },
      /seconds/
    ],
    [
      'takes no rising channel for the axis',
      'Sample rate: 2 Hz|a,b|2.1,1|3.9,2|6.2,3',
      { 'Time [s]': [0, 0.5, 1], a: [2.1, 3.9, 6.2], b: XY.x },
      /time column/
    ]
  ])

  it.each([
    ['1/2/2024 11:59:00 PM', '1/3/2024 12:01:00 AM', 120],
    ['2024-03-31T01:59:00+01:00', '2024-03-31T03:00:00+02:00', 60],
    ['Tue Mar 12 10:15:30 2024', 'Tue Mar 12 10:15:40 2024', 10],
    ['10:15:30:100', '10:15:30:600', 0.5],
    ['00:00', '1:00:30', 3630],
    ['00:00.0', '01:30.5', 90.5],
    ['28.02.2024', '01.03.2024', 2],
    ['1. März 2024', '1. Mai 2024', 61],
    ['2021-03-04-10-00-00', '2021-03-05-10-01-30', 86490],
    ['14-03-2021-10-00-00', '14-03-2021-10-01-30', 90],
    ['0h 0m 0s', '25h10m 3s', 90603],
    ['24-03-01', '24-03-02', 1]
  ])('counts from %s to %s', async (from, to, elapsed) => {
    expect([...(await read(`t;y\n${from};1\n${to};2`)).columns[0].values]).toEqual([0, elapsed])
  })

  each([
    [
      'joins a date, a time and PM',
      'time T|2024-03-01 12:59:00 PM 20.5|2024-03-01 1:00:00 PM 20.7',
      { 'time [s]': [0, 60], T: [20.5, 20.7] },
      /since/
    ],
    [
      'builds an axis from start and interval',
      'Start time: 0,5 s|Interval: 0,250 s|U|1,5|2,5',
      { 'Time [s]': [0.5, 0.75], U: [1.5, 2.5] },
      /Added a time/
    ],
    [
      'builds an axis from a grouped rate',
      'Sample rate: 1,000 Hz|U|1.5|2.5',
      { 'Time [s]': [0, 0.001], U: [1.5, 2.5] },
      /Added a time/
    ],
    [
      'counts a missing first sample in the axis',
      'dt = 0.1|U|NaN|1.5|2.5',
      { 'Time [s]': [0, 0.1, 0.2], U: [null, 1.5, 2.5] },
      /Added a time/
    ],
    ['adds no axis to a table that has one', 'dt = 0.1|t,y|0,2.5|0.1,3.5', { t: [0, 0.1], y: [2.5, 3.5] }]
  ])
})
