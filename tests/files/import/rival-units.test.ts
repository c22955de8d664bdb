import { describe } from 'vitest'
import { BODY, each, XY } from './cases'

const x = [1, 2, 3, 4]

describe('a unit in the heading and another in the cells', () => {
  each([
    [
      'converts to a heading that is a unit per division',
      'x;мсек/дел|1;0.5|2;10|3;5|4;2 мкс',
      { x, 'мсек/дел [мсек/дел]': [0.5, 10, 5, 0.002] },
      /мкс were converted to мсек\/дел/
    ],
    [
      'converts to volts per division',
      'x;V/div|1;0.5|2;10|3;5|4;20 mV',
      { x, 'V/div [V/div]': [0.5, 10, 5, 0.02] },
      /mV were converted/
    ],
    [
      'converts to a heading that is only a unit',
      'x;mV|1;250|2;600|3;950|4;1.2 V',
      { x, 'mV [mV]': [250, 600, 950, 1200] },
      /V were converted to mV/
    ],
    [
      'empties the few cells that cannot be converted',
      'x;p (Torr)|1;25|2;60|3;95|4;1.2 bar',
      { x, 'p [Torr]': [25, 60, 95, null] },
      /row 5 .*"1.2 bar"/
    ],
    [
      'follows the cells if most have their own',
      'x;p (gauge)|1;2 bar|2;6 bar|3;9 bar|4;12',
      { x, 'p [bar]': [2, 6, 9, 12] },
      /only some cells/
    ],
    [
      'takes no symbol for a unit',
      'x;dV|1;25|2;60|3;95|4;120 mV',
      { x, 'dV [mV]': [25, 60, 95, 120] },
      /only some cells/
    ]
  ])
})

describe('a slash in a name over a row of units', () => {
  each([
    ['is part of the name', `t,Power/kg|min,mW/kg|${BODY}`, { 't [min]': XY.x, 'Power/kg [mW/kg]': XY.y }],
    ['is so over an unknown unit too', `t,Dose/kg|min,mg/rat|${BODY}`, { 't [min]': XY.x, 'Dose/kg [mg/rat]': XY.y }],
    ['marks the unit if the two agree', `t/s,U/mV|sec,mV|${BODY}`, { 't [s]': XY.x, 'U [mV]': XY.y }],
    ['marks the unit over symbols', `Mass/kg,Force/N|m,F|${BODY}`, { 'Mass [kg]': XY.x, 'Force [N]': XY.y }]
  ])
})
