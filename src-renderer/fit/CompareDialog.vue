<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, shallowRef } from 'vue'
import { buildModel } from '@shared/formula/library'
import { numberText, r2Text } from '@shared/figure/rounding'
import { withNewLocal } from '@shared/project/group-edits'
import { recognise, withModel } from '@shared/project/library-choice'
import type { Fit } from '@shared/project/project'
import { hasModel } from '@shared/project/resolve'
import { count } from '@shared/words'
import { type Answer, answerTo } from '../state/answer'
import { useDocument } from '../state/document'
import { usePreferences } from '../state/preferences'
import { useTasks } from '../state/tasks'
import { useWorkspace } from '../state/workspace'
import CurveThumb from '../ui/CurveThumb.vue'
import UiButton from '../ui/UiButton.vue'
import UiChecklist from '../ui/UiChecklist.vue'
import UiDialog from '../ui/UiDialog.vue'
import { type ModelChoice, modelChoices } from './model-choices'

interface Candidate {
  id: string
  name: string
  fit: Fit
  /** It takes long to fit, and so is compared only when it is ticked. */
  isSlow?: boolean
}

const [{ project }, workspace] = [useDocument(), useWorkspace()]

function candidatesFor(fit: Fit): Candidate[] {
  const { data, model } = fit.request.datasets[0]
  const choices = modelChoices(data, usePreferences().current.models).flatMap((choice): ModelChoice | ModelChoice[] => {
    const { entry } = choice.model
    const orders = !entry?.order
      ? []
      : entry.id === 'polynomial'
        ? [0, 2, 3, 4]
        : [entry.order.initial, entry.order.initial + 1]
    return entry && orders.length > 0
      ? orders.map((order) => ({
          ...choice,
          id: `${choice.id} ${order}`,
          name: entry.id === 'polynomial' ? `${choice.name} of degree ${order}` : `${choice.name} × ${order}`,
          model: buildModel(entry, order)
        }))
      : choice
  })
  // A tie of the formula in use would also bind the like-named parameters of the others.
  const untied = { ...fit, request: { ...fit.request, definitions: undefined } }
  const others = choices
    .map(({ id, name, model }) => ({
      id,
      name,
      fit: withNewLocal(project, undefined, withModel(untied, 0, model)),
      isSlow: model.entry?.isSystem
    }))
    .filter((other) => other.fit.request.datasets[0].model !== model)
  return [
    ...(hasModel(fit)
      ? [{ id: 'current', name: `${recognise(data, model)?.entry.title ?? 'Your formula'} (in use)`, fit }]
      : []),
    ...others
  ]
}

const candidates = workspace.fit ? candidatesFor(workspace.fit) : []
const chosen = shallowRef(candidates.flatMap(({ id, isSlow }) => (isSlow ? [] : id)))
const answers = shallowRef(new Map<string, Answer>())
const isWorking = ref(false)
const waiting = computed(() => candidates.filter(({ id }) => chosen.value.includes(id) && !answers.value.has(id)))
const rows = computed(() => {
  const ranked = candidates.flatMap((candidate) => {
    const { result, views } = (chosen.value.includes(candidate.id) && answers.value.get(candidate.id)) || {}
    const aicc = result?.status === 'converged' ? result.statistics.aicc : null
    return result && aicc !== null ? { ...candidate, aicc, result, view: views?.[0] } : []
  })
  return ranked.sort((a, b) => a.aicc - b.aicc)
})
const unranked = computed(() => chosen.value.length - waiting.value.length - rows.value.length)

async function work(): Promise<void> {
  if (isWorking.value) return
  isWorking.value = true
  try {
    while (waiting.value.length > 0) {
      const [{ id, fit }] = waiting.value
      const { datasets, definitions, curves, parameters, constraints, method } = fit.request
      const answer = await answerTo({
        project,
        fit: {
          ...fit,
          request: {
            datasets,
            definitions,
            curves,
            parameters,
            constraints: id === 'current' ? constraints : undefined,
            method
          }
        },
        style: {},
        isAlone: true,
        slot: 'compare'
      })
      answers.value = new Map(answers.value).set(id, answer)
    }
  } finally {
    isWorking.value = false
  }
}

function choose(ids: string[]): Promise<void> {
  chosen.value = ids
  return work()
}

function use({ fit }: Candidate): void {
  workspace.editFit('Model', () => fit)
  workspace.dialog = undefined
}

onMounted(work)
onBeforeUnmount(() => {
  chosen.value = []
  void useTasks().cancel('compare')
})
</script>

<template>
  <UiDialog title="Compare models" :width="980">
    <div class="columns">
      <div class="stack">
        <div class="row">
          <UiButton label="Whole library" @click="choose(candidates.map(({ id }) => id))" />
          <UiButton label="None" @click="choose([])" />
        </div>
        <UiChecklist
          label="Models to compare"
          class="models"
          :items="candidates"
          :model-value="chosen"
          @update:model-value="choose"
        />
      </div>
      <div class="card ranking">
        <table class="plain-table" aria-label="Ranking" :aria-busy="isWorking">
          <thead>
            <tr>
              <th colspan="2">Model</th>
              <th class="right">Parameters</th>
              <th class="right">ΔAICc</th>
              <th class="right">χ²/ndf</th>
              <th class="right">R²</th>
              <th><span class="unseen">Action</span></th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="row in rows" :key="row.id">
              <td class="thumb">
                <CurveThumb :curve="row.view?.curve ?? row.view?.plane?.path" :points="row.view?.points" />
              </td>
              <th scope="row">
                {{ row.name }}
                <div v-if="row.result.warnings.some(({ code }) => code === 'unidentifiable')" class="muted small">
                  some parameters are not determined
                </div>
              </th>
              <td class="right">{{ row.result.covariance.names.length }}</td>
              <td class="right">
                {{
                  row.aicc - rows[0].aicc < 1e4
                    ? (row.aicc - rows[0].aicc).toFixed(1)
                    : numberText(row.aicc - rows[0].aicc, 3)
                }}
              </td>
              <td class="right">
                {{
                  row.result.statistics.chi2 === null
                    ? '–'
                    : numberText(row.result.statistics.chi2 / (row.result.statistics.ndf ?? NaN), 3)
                }}
              </td>
              <td class="right">{{ r2Text(row.result.statistics.r2) }}</td>
              <td class="right">
                <UiButton v-if="row.id !== 'current'" label="Use" :aria-label="`Use ${row.name}`" @click="use(row)" />
              </td>
            </tr>
          </tbody>
        </table>
      </div>
    </div>
    <div class="row muted">
      <p class="grow">
        Lower AICc is better: within 2 is a tie, and above 10 is ruled out.
        <template v-if="unranked">{{ count(unranked, 'model') }} could not be fitted or ranked.</template>
      </p>
      <progress v-if="isWorking" aria-label="Fitting" :value="1 - waiting.length / chosen.length" />
    </div>
  </UiDialog>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template: min(560px, 100vh - 180px) / 240px 1fr;
  gap: 10px;
}
.columns .models {
  flex: 1;
  max-height: none;
}
.ranking {
  padding: 0 0 6px 10px;
  overflow: auto;
}
table {
  width: 100%;
}
thead th {
  position: sticky;
  top: 0;
  padding-block: 6px;
  background: var(--surface);
}
.thumb {
  width: 106px;
  padding-right: 10px;
}
</style>
