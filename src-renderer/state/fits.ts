import { defineStore } from 'pinia'
import { computed, shallowReactive, shallowRef, watch } from 'vue'
import { Cancelled } from '@shared/contract/failure'
import type { Scene } from '@shared/figure/scene'
import { ordersIn } from '@shared/formula/system/outline'
import { isBehind } from '@shared/project/live/chain'
import type { Figure, Fit, Project } from '@shared/project/project'
import { hasModel } from '@shared/project/resolve'
import { typography } from '../figure/fonts'
import { type Answer, answerTo, fitSignature, refusalIn } from './answer'
import { useDocument } from './document'
import { useLive } from './live'
import { usePreferences } from './preferences'
import { useTasks } from './tasks'
import { useWorkspace } from './workspace'

export const fitsOf = (project: Project, figure: Figure): Fit[] =>
  figure.fits.flatMap((id) => project.fits.find((fit) => fit.id === id) ?? [])

/** An answer that takes longer than this, in ms, makes the old one look stale. Quicker ones would only flicker. */
const FLICKER_TIME = 200

/** Keeps the figure on show, and the results behind it, in step with the document. */
export const useFits = defineStore('fits', () => {
  const [document, workspace, preferences, tasks] = [useDocument(), useWorkspace(), usePreferences(), useTasks()]
  const live = useLive()
  const shown = shallowRef<{ figure: Figure; project: Project; answers: Answer[] }>()
  /** The editors whose text cannot be read, and has not reached the document. */
  const brokenDrafts = shallowReactive(new Set<string>())
  const hasBrokenDraft = computed(() => brokenDrafts.size > 0)
  const [isPending, isLate] = [shallowRef(false), shallowRef(false)]
  const wasCancelled = shallowRef(false)
  /** The last answer to each fit. With auto fit off, it stands until the user asks for another. */
  const latest = new Map<string, Answer>()
  let turn = 0

  function ask(project: Project, figure: Figure, fit: Fit, n: number, mayFit: boolean): Promise<Answer> {
    const known = latest.get(fit.id)
    const isHeld = !mayFit && (!known?.result || fitSignature(known.project, known.fit) !== fitSignature(project, fit))
    const state =
      isHeld && known?.result ? { project: known.project, fit: known.fit } : { project, fit, dataOnly: isHeld }
    return tasks.track(
      `fit ${n}`,
      'Fitting',
      answerTo({ ...state, style: figure.style, isAlone: figure.fits.length === 1, slot: `fit ${n}`, known })
    )
  }

  /** Fitting a system takes a while. Where the figure does not show its data yet, they can stand in until then. */
  function lacksData(fit: Fit): boolean {
    const { definitions, datasets } = fit.request
    const dataOf = (of: Fit | undefined): string => JSON.stringify(of?.request.datasets.map(({ data }) => data))
    const isShown = dataOf(shown.value?.answers.find((other) => other.fit.id === fit.id)?.fit) === dataOf(fit)
    return !isShown && ordersIn(definitions, ...datasets.flatMap(({ model }) => model)).size > 0
  }

  function dataAnswers(project: Project, figure: Figure): Promise<Answer[]> {
    const { style, fits } = figure
    const asked = fitsOf(project, figure).map((fit, n) =>
      answerTo({ project, fit, style, isAlone: fits.length === 1, slot: `fit ${n}`, dataOnly: true })
    )
    return Promise.all(asked)
  }

  async function refresh(mayFit = preferences.current.autoFit): Promise<void> {
    const own = ++turn
    const { project } = document
    const { figure } = workspace
    isPending.value = true
    wasCancelled.value = false
    let meanwhile: typeof shown.value
    const beLate = (): void => {
      if (own !== turn) return
      isLate.value = true
      if (meanwhile) shown.value = meanwhile
    }
    const timer = setTimeout(beLate, FLICKER_TIME)
    try {
      if (figure && mayFit && fitsOf(project, figure).some(lacksData)) {
        meanwhile = { figure, project, answers: await dataAnswers(project, figure) }
        if (own !== turn) return
        if (isLate.value) beLate()
      }
      const answers =
        figure && (await Promise.all(fitsOf(project, figure).map((fit, n) => ask(project, figure, fit, n, mayFit))))
      if (own !== turn) return
      for (const id of latest.keys()) if (!project.fits.some((fit) => fit.id === id)) latest.delete(id)
      for (const answer of answers ?? []) latest.set(answer.fit.id, answer)
      shown.value = figure && answers && { figure, project, answers }
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error
      if (own === turn) wasCancelled.value = true
    } finally {
      clearTimeout(timer)
      if (own === turn) isPending.value = isLate.value = false
    }
  }

  /** Live results need not fit again what is fitted for show. */
  function refreshAndShare(mayFit?: boolean): Promise<void> {
    const done = refresh(mayFit)
    const answers = (): Answer[] => {
      if (wasCancelled.value) throw new Cancelled()
      return [...latest.values()]
    }
    live.expect(done.then(answers, () => []))
    return done
  }

  async function fitNow(): Promise<void> {
    const { project } = document
    await Promise.all([refreshAndShare(true), live.catchUp()])
    if (document.project !== project) await refreshAndShare(true)
  }

  // The Data view shows no figure, and a large fit after every typed cell would only slow it down.
  const isWatched = computed(() => workspace.view === 'fit' || workspace.view === 'figure')
  watch(
    [() => document.project, () => workspace.figure?.id, () => preferences.current.autoFit, isWatched],
    () => isWatched.value && refreshAndShare(),
    { immediate: true }
  )

  /** The answers on show are not those of the document as it is now. */
  const isOutdated = computed(() => {
    const { project } = document
    const fits = workspace.figure ? fitsOf(project, workspace.figure) : []
    return fits.some((fit) => {
      const answer = shown.value?.answers.find((other) => other.fit.id === fit.id)
      return (
        !answer ||
        (hasModel(fit) && !answer.result && !answer.refusal) ||
        fitSignature(answer.project, answer.fit) !== fitSignature(project, fit)
      )
    })
  })
  /** The figure rests on live results that are out of date. */
  const isWaiting = computed(() => {
    const { fits = [], pairs = [] } = workspace.figure ?? {}
    return [...fits, ...pairs].some((id) => isBehind(document.project, id))
  })
  const needsFit = computed(() => !isPending.value && (isWaiting.value ? !live.isWorking : isOutdated.value))
  const isStale = computed(
    () => hasBrokenDraft.value || isWaiting.value || needsFit.value || (isLate.value && isOutdated.value)
  )
  const answer = computed(
    () =>
      shown.value?.answers.find(({ fit }) => fit.id === workspace.fit?.id) ??
      (isPending.value && !isLate.value ? shown.value?.answers[0] : undefined)
  )

  /** Why the fit as it stands was refused or failed. These may name a place in a formula. */
  const reports = computed((): string[] => {
    if (!answer.value || answer.value.fit.request !== workspace.fit?.request) return []
    const { refusal, result } = answer.value
    const failures = result?.warnings.filter(({ code }) => code !== 'spelling') ?? []
    return refusal ? [refusal] : failures.map(({ message }) => message)
  })

  const drawn = computed((): { scene?: Scene; refusal?: string } => {
    if (!shown.value || !typography.value) return {}
    try {
      return { scene: typography.value.sceneOf(shown.value.project, shown.value.figure, shown.value.answers) }
    } catch (error) {
      return { refusal: refusalIn(error) }
    }
  })

  return {
    shown,
    answer,
    drawn,
    isPending,
    isStale,
    wasCancelled,
    needsFit,
    brokenDrafts,
    hasBrokenDraft,
    reports,
    fitNow
  }
})
