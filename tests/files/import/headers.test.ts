import { describe } from 'vitest'
import { BODY, each, UNNAMED, XY } from './cases'

const SPACED = '1 2.5|2 3.5|3 5.5'
const TABBED = '1\t2.5|2\t3.5|3\t5.5'
const named = (x: string, y: string) => ({ [x]: XY.x, [y]: XY.y })

describe('a line that names no columns', () => {
  each([
    ['is a keyword', `_TYPE pairs|${SPACED}`, UNNAMED],
    ['is a phrase of two words', `BEGIN DATA|${SPACED}`, UNNAMED],
    ['is one name and its unit', `#diode (V)|${SPACED}`, UNNAMED],
    ['is a section', `Angle,10|[Points]|x,y|${BODY}`, XY],
    ['is a setting with as many words as columns', `Mode: fast=on|${SPACED}`, UNNAMED],
    ['is a sentence with a comma', `# Made with the logger on 30.4.2018, 9:02:30|${SPACED}`, UNNAMED],
    [
      'is a row of constants further up',
      `d,0.23,l,14||in mV||1,2,3,4|2,3,5,7`,
      { 'Column 1': [1, 2], 'Column 2': [2, 3], 'Column 3': [3, 5], 'Column 4': [4, 7] }
    ],
    ['is the last of some settings', `slot= 0|factors= first, second|data=|${SPACED}`, UNNAMED],
    ['holds settings for each column', `x,y|a=1;b=2,a=3;b=4|${BODY}`, XY],
    [
      'is a comment that holds the first sample',
      '#Probe,A,,  0.5, 1.5,|1.0 2.5|1.5 3.5|2.0 5.5',
      { 'Column 1': [1, 1.5, 2], 'Column 2': XY.y },
      /row 1 .*marked as a comment/
    ],
    [
      'would have to be cut between a name and its index',
      '# k arm 1    arm 2|1 20 6 31 3|2 24 4 36 12',
      { 'Column 1': [1, 2], 'Column 2': [20, 24], 'Column 3': [6, 4], 'Column 4': [31, 36], 'Column 5': [3, 12] },
      /wider than it is long/
    ],
    ['is a title with a comma', `Long pendulum, second attempt|${TABBED}`, UNNAMED]
  ])
})

describe('names that are split differently from the numbers', () => {
  each([
    ['stand one tab apart over two', '#x\ty|1\t\t2.5|2\t\t3.5|3\t\t5.5', XY],
    ['stand in spaces over commas', `"x (s)   y"|${BODY}`, named('x [s]', 'y')],
    ['stand in commas over tabs', `x,y|${TABBED}`, XY],
    ['stand over gaps that are now tabs, now spaces', 'x\ty|1\t2.5|2   3.5|3\t5.5', XY],
    ['end in a remark', `x,y (s) # from 190 down|${BODY}`, named('x', 'y [s]')],
    ['stand over units in odd capitals', `x,y|Sec,mBar|${BODY}`, named('x [Sec]', 'y [mBar]')],
    ['have a dot in their unit', `x,y/mA.h|${BODY}`, named('x', 'y [mA.h]')],
    ['are parted by comment marks', `### x / s ### y ###|${SPACED}`, named('x [s]', 'y')],
    ['keep the commas of another separator', `# x (s), \ty,|${TABBED}`, named('x [s]', 'y')],
    [
      'stand in single spaces over many tabs',
      'a b c d e|1\t2\t3\t4\t5|6\t7\t8\t9\t0',
      { a: [1, 6], b: [2, 7], c: [3, 8], d: [4, 9], e: [5, 0] }
    ],
    ['are a ratio and a root, with no unit', `delta l/l,sqrt(N)|${BODY}`, named('delta l/l', 'sqrt(N)')],
    ['are a formula that ends in a quotient', `x,z = (a+b) / in|${BODY}`, named('x', 'z = (a+b) / in')],
    [
      'stand over few of the columns, from end to end',
      'a;;;b;;;c;|1;9;3;4;5;6;7;8|2;4;5;7;9;8;6;3',
      {
        a: [1, 2],
        'Column 2': [9, 4],
        'Column 3': [3, 5],
        b: [4, 7],
        'Column 5': [5, 9],
        'Column 6': [6, 8],
        c: [7, 6],
        'Column 8': [8, 3]
      }
    ],
    [
      'are grouped, with a column of units in each group',
      'first,,,second,,|x,y,,x,y,|1,2,V,3,4,V|2,4,V,5,7,V',
      { 'first x': [1, 2], 'first y [V]': [2, 4], 'second x': [3, 5], 'second y [V]': [4, 7] }
    ],
    ['stand over a long run of comments', `x (s)\ty|${'//calibration: 1|'.repeat(9)}${TABBED}`, named('x [s]', 'y')],
    ['spell out micro', `x/mus,y/muGy|${BODY}`, named('x [mus]', 'y [muGy]')],
    [
      'stand under captions',
      'Table 1. Metal,,Table 2. Glass,|x,y,x,y|1,2,3,4|2,4,5,7',
      { x: [1, 2], y: [2, 4], 'x 2': [3, 5], 'y 2': [4, 7] }
    ],
    [
      'take their units from a list',
      `# Column.1: x eV|# Column.2: y as corrected|# x y|${SPACED}`,
      named('x [eV]', 'y')
    ],
    ['each open with a comment mark', `#x  #y|${SPACED}`, XY],
    [
      'are joined where they fill two lines',
      'peak   first   last|no   scan   scan|1   857   874|2   900   915',
      { 'peak no': [1, 2], 'first scan': [857, 900], 'last scan': [874, 915] }
    ],
    ['follow a key', `# some remark|# ColumnLabels: x y|#|${SPACED}`, XY],
    [
      'give their units to the columns that those stand over',
      '  n      t      U|       [s]    [V]|  7    1.0    2.5|  9    2.0    3.5',
      { n: [7, 9], 't [s]': [1, 2], 'U [V]': [2.5, 3.5] }
    ]
  ])
})

describe('names between spaces', () => {
  each([
    [
      'come with a note where a line above may hold their other halves',
      'peak no   first   last   top|n   from   to|1   857   874|2   900   915',
      { n: [1, 2], from: [857, 900], to: [874, 915] },
      /Check that each stands over/
    ]
  ])
})

describe('names that settings state', () => {
  each([
    ['by axis', `XUNITS\tnm|YUNITS\tREFLECTANCE|XYDATA|${TABBED}`, named('x [nm]', 'REFLECTANCE')],
    ['by title', `X axis title: Angle (deg)|Y axis title: Rate||${SPACED}`, named('Angle [deg]', 'Rate')],
    ['by number', `# Column.1: energy eV|# Column.2: mu|# ---|${SPACED}`, named('energy [eV]', 'mu')],
    ['as signals', `Sig1\tTime (min)|Sig2\tMass (mg)|StartOfData|${TABBED}`, named('Time [min]', 'Mass [mg]')]
  ])
})

describe('units', () => {
  each([
    ['may be unknown in a row of them', `Wave,S1|nm,KCPS|${BODY}`, named('Wave [nm]', 'S1 [KCPS]')],
    ['may stand above the names', `second,Volt|x,y|${BODY}`, named('x [second]', 'y [Volt]')],
    ['may stand a blank line below them', `Press,Volume||Torr,cc||${BODY}`, named('Press [Torr]', 'Volume [cc]')],
    ['keep their slash', `v, м/с;Flow mL/min|1;2.5|2;3.5|3;5.5`, named('v [м/с]', 'Flow [mL/min]')],
    ['may be all of a name', `ng/µL,A260/A280|${BODY}`, named('ng/µL', 'A260/A280')],
    ['are not the lower half of a ratio', `H/H0,V1/V2|${BODY}`, named('H/H0', 'V1/V2')],
    [
      'are converted in Cyrillic too',
      'x;f, кГц|1;2,5|2;3500 Гц|3;0,0055 МГц',
      named('x', 'f [кГц]'),
      /converted to кГц/
    ],
    [
      'may be above the name in some columns',
      'm,cm,U|kg,L_0,mV|1,2,3',
      { 'm [kg]': [1], 'L_0 [cm]': [2], 'U [mV]': [3] }
    ],
    ['mark the names among rows of remarks', `x (s),y (V)|by stopwatch,by multimeter|${BODY}`, named('x [s]', 'y [V]')],
    ['may be in capitals', `FREQ/HZ,GAIN|${BODY}`, named('FREQ [HZ]', 'GAIN')]
  ])
})

describe('a word in the first row of numbers', () => {
  each([
    [
      'leaves it a measurement',
      'c,A,T|blank,0.01,21|5,0.11,21.2|10,0.2,21.1',
      { c: [null, 5, 10], A: [0.01, 0.11, 0.2], T: [21, 21.2, 21.1] },
      /"blank"/
    ],
    [
      'leaves it one under a row of units and over a blank line',
      'c,A,T|mM,-,K|blank,0.01,21||5,0.11,21.2|10,0.2,21.1',
      { 'c [mM]': [null, 5, 10], A: [0.01, 0.11, 0.2], 'T [K]': [21, 21.2, 21.1] },
      /"blank"/
    ],
    [
      'makes it part of the header under repeated names',
      'c,A,A|dose,1,2|5,0.1,0.2|10,0.3,0.4',
      { 'c dose': [5, 10], 'A 1': [0.1, 0.3], 'A 2': [0.2, 0.4] }
    ]
  ])
})

describe('a heading that says min:s', () => {
  each([
    [
      'undoes the hours that a spreadsheet made of them',
      't mm:ss,y|0:07:00,1|4:36:00,2',
      { 't mm:ss [s]': [7, 276], y: [1, 2] },
      /minutes:seconds/
    ],
    [
      'leaves hours that it names',
      't hh:mm:ss,y|0:07:00,1|4:36:00,2',
      { 't hh:mm:ss [s]': [420, 16560], y: [1, 2] },
      /as seconds\./
    ]
  ])
})

describe('names over a row of units', () => {
  each([
    [
      'may go on for a second line',
      'Load   Gas       Time|       Density|(N)    (g/L)     (s)|1.5    2.5       3.5|2.5    3.5       4.5',
      { 'Load [N]': [1.5, 2.5], 'Gas Density [g/L]': [2.5, 3.5], 'Time [s]': [3.5, 4.5] }
    ]
  ])
})

describe('names are found', () => {
  const TWICE = '1,2,3,4|2,4,5,7'
  const twice = (...names: string[]) =>
    Object.fromEntries(
      names.map((name, n) => [
        name,
        [
          [1, 2],
          [2, 4],
          [3, 5],
          [4, 7]
        ][n]
      ])
    )

  each([
    ['above rows that are struck out', `# x y|# 0 1|# 0.5 2|# 0.7 2|${SPACED}`, XY, /marked as a comment/],
    ['where that of x stands a row lower', `,y,z,w|x,,,|${TWICE}`, twice('x', 'y', 'z', 'w')],
    [
      'under groups that stand over their last column',
      `,Ar,,Ne|t,p,t,p|${TWICE}`,
      twice('Ar t', 'Ar p', 'Ne t', 'Ne p')
    ],
    [
      'under groups, though they could be units',
      `cold,,hot,|V,m,V,m|${TWICE}`,
      twice('cold V', 'cold m', 'hot V', 'hot m')
    ],
    ['for one quantity in two units', `t,,U,|ms,s,mV,V|${TWICE}`, twice('t [ms]', 't 2 [s]', 'U [mV]', 'U 2 [V]')],
    ['under a setting of each column', `Inverted =,NO,NO,NO|t,U,U,U|${TWICE}`, twice('t', 'U', 'U 2', 'U 3')],
    [
      'in comments with spaces around the equals sign',
      `# x-label = Angle [deg]|# y-label = Rate|${SPACED}`,
      named('Angle [deg]', 'Rate')
    ],
    ['around a comma among spaces', `# x  , y|${SPACED}`, XY],
    ['after X= and Y=', 'X=Height, nm|Y=Mag, nA|1;2.5|2;3.5|3;5.5', named('Height [nm]', 'Mag [nA]')],
    ['in the loop of a CIF file', `loop_|_x|_y|${SPACED}`, XY],
    ['with a ratio whose divisor is a column', `G,u_G/G|${BODY}`, named('G', 'u_G/G')],
    ['in no sentence above a single column', '# The run began at noon today|1.5|2.5', { 'Column 1': [1.5, 2.5] }]
  ])
})

describe('settings that have the shape of a header', () => {
  each([
    ['give each a value', `#v=70% , d=10mm|${SPACED}`, UNNAMED],
    ['open with a star', `*UNIT_Y counts|${SPACED}`, UNNAMED],
    [
      'group no names',
      `Gain,2,Gain,4|Model,A,Model,B|Mode,Fast,Mode,Slow|t,U,t,U|1,2,3,4|2,4,5,7`,
      { t: [1, 2], U: [2, 4], 't 2': [3, 5], 'U 2': [4, 7] }
    ],
    [
      'do not take the names from the comment below them',
      `465 0|#angle gain|${SPACED}`,
      named('angle', 'gain'),
      /row 1/
    ]
  ])
})

describe('what looks like a unit', () => {
  each([
    ['is none in a ratio', `e/m,μ=B/H|${BODY}`, named('e/m', 'μ=B/H')],
    [
      'yields to a row of units',
      `x,Strain (Extension)|(s),(mm/mm)|${BODY}`,
      named('x [s]', 'Strain (Extension) [mm/mm]')
    ],
    ['is one with a power of ten', `x,e/(10^-5m)|${BODY}`, named('x', 'e [10^-5m]')],
    ['is one in Russian', `t, секунды\tP, мТорр|${TABBED}`, named('t [секунды]', 'P [мТорр]')]
  ])
})

describe('cells from other programs', () => {
  each([
    ['keep some LaTeX', 'x,y\\\\|1,2.5 \\times 10^{0}\\\\|2,$3.5$|3,5.5\\\\', XY],
    ['are times with single digits', 't,y|0:0:1.5,2|0:1:2,3', { 't [s]': [1.5, 62], y: [2, 3] }, /holds times/],
    [
      'are counted by pandas under a blank corner',
      ' x y|0 1 2.5|1 2 3.5|2 3 5.5',
      { 'Column 1': [0, 1, 2], ...XY },
      /one name too few/
    ]
  ])
})
