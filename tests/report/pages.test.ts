import { describe, expect, it } from 'vitest'
import { typeCase } from '@main/cli/figures'
import { pdfOf } from '@main/files/export/pdf'
import type { ParameterResult } from '@shared/contract/result'
import type { Drawing, TextMark } from '@shared/figure/drawing'
import { COLUMN, HEIGHT, MARGIN } from '@shared/report/flow'
import { reportPages } from '@shared/report/page'
import type { Findings } from '@shared/report/tables'
import { HAS_POPPLER, poppler } from '../files/export/poppler'
import { COMPARISON, doseFindings, THREE_DRUGS } from './grouped-result'

function pagesOf(findings: Findings): Drawing[] {
  const fit = { ...findings, datasets: [], style: {} }
  return reportPages(typeCase, findings, fit, { width: 400, height: 300, marks: [] }, []).pages
}

const textsOn = ({ marks }: Drawing): TextMark[] => marks.filter((mark) => mark.kind === 'text')
const labels = Array.from({ length: 96 }, (_, n) => `well ${n}`)
const plate = doseFindings(Object.fromEntries(labels.map((label, n) => [label, { value: n, error: 0.5 }])))

describe('the report of a grouped fit', () => {
  it('sets each of 96 groups once, at full size and within the margins, below a heading on every page', () => {
    const pages = pagesOf(plate).map(textsOn)
    const rows = pages.flat().filter(({ text }) => text.startsWith('well'))
    expect(rows.map(({ text }) => text)).toEqual(labels)
    expect(rows.every(({ size, y }) => size === 9 && y > MARGIN && y < HEIGHT - MARGIN)).toBe(true)
    expect(pages.map((texts) => texts.filter(({ text }) => text === 'Group').length)).toEqual([1, 1, 1])
  })

  it('goes on in a second table with the columns that do not fit', () => {
    const names = Array.from({ length: 12 }, (_, n) => `k${n}`)
    const estimates = names.map((name, n): [string, ParameterResult] => [`${name}[a]`, { value: 100 + n, error: 0.02 }])
    const findings = doseFindings(
      { a: THREE_DRUGS['Drug A'] },
      { local: names, parameters: Object.fromEntries(estimates) }
    )
    const texts = pagesOf(findings).flatMap(textsOn)
    const values = texts.filter(({ text }) => /^1\d\d\.000$/.test(text))
    expect(values).toHaveLength(12)
    expect(values.every(({ size, x }) => size === 9 && x < MARGIN + COLUMN - 50)).toBe(true)
    expect(texts.filter(({ text }) => text === 'Group').length).toBeGreaterThan(1)
  })

  it('keeps dollar signs in a label', () => {
    const [page] = pagesOf(doseFindings({ '$5 to $x^2$': THREE_DRUGS['Drug A'] }))
    expect(textsOn(page).map(({ text }) => text)).toContain('$5 to $x^2$')
  })

  it.skipIf(!HAS_POPPLER)('is one PDF, with its comparison', async () => {
    const pdf = await pdfOf(pagesOf({ ...plate, result: { ...plate.result, comparisons: [COMPARISON] } }), 'Plate')
    expect(poppler('pdftotext', pdf, '-layout')).toMatch(
      /1 of 3.*well 95 +95\.0 ± 0\.5.*Does EC50 differ.*Drug B vs Drug A +7\.4 ± 0\.6 +6\.3 to 8\.8.*3 of 3/s
    )
  })
})
