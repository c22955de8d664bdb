import type { Chart } from '@shared/figure/chart'
import { chartScene, fitScene } from '@shared/figure/figure'
import type { PlottedFit } from '@shared/figure/plots/plotted-fit'
import type { Scene } from '@shared/figure/scene'
import type { FigureStyle, FullStyle } from '@shared/figure/style'
import type { FaceName } from '@shared/figure/text/faces'
import { FontBook } from '@shared/figure/text/font-book'
import { type TextBlock, type TextOptions, TypeCase, Typesetter } from '@shared/figure/text/typesetter'
import { InputError } from '@shared/input-error'
import { pairScene } from '@shared/project/pair-plot'
import { plottedFit } from '@shared/project/plotted'
import type { Figure, Project } from '@shared/project/project'
import { describeSources } from '@shared/project/source-words'
import { type Report, reportPages } from '@shared/report/page'
import type { Findings } from '@shared/report/tables'
import type { Answer } from '../state/answer'

function plotted({ project, fit, result, views, refusal }: Answer, figure?: FigureStyle): PlottedFit {
  if (views.length === 0) throw new InputError(refusal ?? 'There are no data to show.')
  return plottedFit(project, fit, result, views, figure)
}

/** All that needs the fonts and MathJax, in one module that loads after the window is up. */
export class Typography {
  private readonly typeCase: TypeCase

  constructor(fonts: ReadonlyMap<FaceName, Uint8Array>) {
    this.typeCase = new TypeCase(new FontBook((face) => fonts.get(face) ?? new Uint8Array()))
  }

  setLabel(text: string, options: TextOptions): TextBlock {
    return new Typesetter(this.typeCase, 'serif').set(text, options)
  }

  sceneOf(project: Project, { pairs, style }: Figure, answers: readonly Answer[]): Scene {
    return pairs
      ? pairScene(this.typeCase, project, pairs, style)
      : fitScene(
          this.typeCase,
          style,
          answers.map((answer) => plotted(answer, style))
        )
  }

  chartScene(style: FigureStyle, chartOf: (style: FullStyle) => Chart): Scene {
    return chartScene(this.typeCase, style, chartOf)
  }

  reportOf(answer: Answer, findings: Findings): Report {
    const fit = plotted(answer)
    return reportPages(
      this.typeCase,
      findings,
      fit,
      fitScene(this.typeCase, fit.style, [fit]),
      describeSources(answer.project, answer.fit)
    )
  }
}
