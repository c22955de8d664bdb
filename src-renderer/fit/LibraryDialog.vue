<script setup lang="ts">
import { Trash2 } from '@lucide/vue'
import { computed, ref } from 'vue'
import { withChosenModel } from '@shared/project/library-choice'
import { usePreferences } from '../state/preferences'
import { useWorkspace } from '../state/workspace'
import CurveThumb from '../ui/CurveThumb.vue'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import { type ModelChoice, modelChoices, OWN_GROUP, sketchOf } from './model-choices'

const [workspace, preferences] = [useWorkspace(), usePreferences()]
const query = ref('')
const choices = computed(() =>
  (workspace.dataset ? modelChoices(workspace.dataset.data, preferences.current.models) : []).map((choice) => ({
    ...choice,
    curve: sketchOf(choice.model)
  }))
)
const found = computed(() => {
  const words = query.value.toLowerCase().split(/\s+/)
  const has = (...texts: string[]): boolean => words.every((word) => texts.join(' ').toLowerCase().includes(word))
  const byName = choices.value.filter(({ id, name, model }) => has(id, name, ...(model.entry?.aliases ?? [])))
  return [
    ...new Set([
      ...byName,
      ...choices.value.filter(({ name, group, help, model }) => has(name, group, help, model.formula))
    ])
  ]
})
const groups = computed(() => [...new Set(found.value.map(({ group }) => group))])

function choose(choice: ModelChoice | undefined): void {
  if (!choice) return
  workspace.editFit('Model', (fit) => withChosenModel(fit, workspace.datasetIndex, choice.model))
  workspace.dialog = undefined
}

const forget = (name: string): Promise<void> =>
  preferences.change({ models: preferences.current.models.filter((model) => model.name !== name) })
</script>

<template>
  <UiDialog title="Model library" :width="880">
    <input
      v-model="query"
      class="input"
      aria-label="Search the library"
      placeholder="Search: decay, peak, resonance, EC50…"
      @keydown.enter.prevent="choose(found[0])"
    />
    <div class="stack list">
      <section v-for="group in groups" :key="group" class="stack" :aria-label="group">
        <h3 class="muted small">{{ group }}</h3>
        <ul>
          <li v-for="choice in found.filter((each) => each.group === group)" :key="choice.id" class="row">
            <button type="button" class="card row tile" :title="choice.help" @click="choose(choice)">
              <CurveThumb :curve="choice.curve" />
              <span class="grow">
                <b class="clipped">{{ choice.name }}</b>
                <code class="clipped">{{ choice.model.formula.replaceAll('\n', '; ') }}</code>
                <span v-if="group !== OWN_GROUP" class="muted small clipped">{{ choice.help }}</span>
              </span>
            </button>
            <UiButton
              v-if="group === OWN_GROUP"
              :label="`Delete ${choice.name}`"
              :icon="Trash2"
              icon-only
              @click="forget(choice.name)"
            />
          </li>
        </ul>
      </section>
      <p v-if="!found.length" class="empty">No model matches. Any formula can be typed in the Model panel.</p>
    </div>
  </UiDialog>
</template>

<style scoped>
.list {
  height: min(620px, 100vh - 170px);
  overflow: auto;
}
h3 {
  margin-top: 4px;
  font-weight: 620;
}
ul {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 6px;
}
code {
  font: 11.5px/1.5 var(--mono);
}
</style>
