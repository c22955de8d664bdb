import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import { withoutOutdatedNotes } from '@shared/project/first-fit-note'
import { refuseCycle } from '@shared/project/live/chain'
import { EMPTY_PROJECT, type Project } from '@shared/project/project'
import { checkGrowth } from '@shared/project/size'

interface Step {
  label: string
  /** The project on the other side of the step. */
  project: Project
}

const MOST_STEPS = 500
/** Old steps are forgotten once the columns that only they hold pass this many cells. */
const MOST_KEPT_CELLS = 60_000_000
/** Edits of one thing that follow each other within this time, in ms, are one step. */
const MERGE_TIME = 1200

function affordable(steps: Step[], now: Project): Step[] {
  const columnsOf = ({ tables }: Project): Float64Array[] =>
    tables.flatMap(({ columns }) => columns.map(({ values }) => values))
  const seen = new Set(columnsOf(now))
  let cells = 0
  for (let n = steps.length - 1; n >= 0; n--) {
    if (steps[n].project.tables === (steps[n + 1]?.project ?? now).tables) continue
    for (const values of columnsOf(steps[n].project)) cells += seen.size < seen.add(values).size ? values.length : 0
    if (cells > MOST_KEPT_CELLS && n < steps.length - 1) return steps.slice(n + 1)
  }
  return steps.slice(-MOST_STEPS)
}

/** Projects that differ only in how far their live results have followed share one of these. */
const editions = new WeakMap<Project, object>()

function editionOf(project: Project): object {
  const edition = editions.get(project) ?? {}
  editions.set(project, edition)
  return edition
}

/** The project and its history. `edit` is the one way to change it. */
export const useDocument = defineStore('document', () => {
  const project = shallowRef(EMPTY_PROJECT)
  const saved = shallowRef<Project | undefined>(EMPTY_PROJECT)
  const path = shallowRef<string>()
  const past = shallowRef<Step[]>([])
  const future = shallowRef<Step[]>([])
  const isDirty = computed(() => !saved.value || editionOf(project.value) !== editionOf(saved.value))
  let last = { merge: '', time: 0 }

  /** Edits with the same `merge` key in quick succession, such as typing or dragging, undo as one. */
  function edit(label: string, change: (project: Project) => Project, merge = ''): void {
    const changed = change(project.value)
    if (changed === project.value) return
    if (changed.tables !== project.value.tables) checkGrowth(project.value.tables, changed.tables)
    refuseCycle(project.value, changed)
    const continues = merge !== '' && merge === last.merge && Date.now() - last.time < MERGE_TIME
    if (!continues) past.value = affordable([...past.value, { label, project: project.value }], changed)
    last = { merge, time: Date.now() }
    future.value = []
    project.value = withoutOutdatedNotes(project.value, changed)
  }

  /** Changes the outcome of the last edit, as when the model for a new fit arrives a moment after it. */
  function amend(change: (project: Project) => Project): void {
    project.value = change(project.value)
  }

  /** Puts in what follows from the project as it is. That belongs to whichever step led here, and needs no saving. */
  function follow(updated: Project): void {
    editions.set(updated, editionOf(project.value))
    project.value = updated
  }

  function travel(from: typeof past, to: typeof past): void {
    const step = from.value.at(-1)
    if (!step) return
    from.value = from.value.slice(0, -1)
    to.value = [...to.value, { label: step.label, project: project.value }]
    project.value = step.project
    last = { merge: '', time: 0 }
  }

  function replace(opened: Project, where: { path?: string; isSaved: boolean }): void {
    project.value = opened
    saved.value = where.isSaved ? opened : undefined
    path.value = where.path
    past.value = []
    future.value = []
    last = { merge: '', time: 0 }
  }

  return {
    project,
    saved,
    path,
    past,
    future,
    isDirty,
    edit,
    amend,
    follow,
    replace,
    undo: () => travel(past, future),
    redo: () => travel(future, past)
  }
})
