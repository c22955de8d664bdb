<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef, watchEffect } from 'vue'
import { isComplex, scopeOf } from '@shared/contract/scope'
import { spelled } from '@shared/formula/spelling'
import { hasSystem } from '@shared/formula/system/outline'
import { type Completion, completionOf } from '@shared/project/complete-system'
import type { Dataset, Fit } from '@shared/project/project'
import { useDocument } from '../state/document'
import { useFits } from '../state/fits'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import UiSection from '../ui/UiSection.vue'
import { type Model, textOf } from './editor/draft'
import FormulaEditor from './editor/FormulaEditor.vue'
import { previewOf } from './model-lines'
import ModelPreview from './ModelPreview.vue'

const { fit, dataset } = defineProps<{ fit: Fit; dataset: Dataset }>()
const emit = defineEmits<{ curve: [name: string] }>()
const workspace = useWorkspace()
const fits = useFits()
const parameters = useParameters()
const editor = useTemplateRef('editor')
const isOpen = ref(true)
const isAsked = ref(false)
/** Once there, the section stays while its text is deleted and typed anew. */
const hasHadText = ref(false)
watchEffect(() => (hasHadText.value ||= Boolean(fit.request.definitions)))

const isSeveral = computed(() => fit.request.datasets.length > 1)
const scope = computed(() => ({
  curves: scopeOf(fit.request).curves,
  isComplex: fit.request.datasets.some(({ data }) => isComplex(data))
}))
const example = computed(() => {
  const [first = 'A1', second = 'A2'] = parameters.names.map(spelled)
  return `for example ${second} = 0.75*${first}`
})

const preview = computed(() => previewOf(fit, dataset, 'definitions'))
const hint = computed(() => {
  const users = isSeveral.value ? 'Every dataset' : 'The model'
  return hasSystem(fit.request.definitions)
    ? undefined
    : `${users} can use these. Define a parameter by others to tie it to them.`
})

function complete(definitions: string): Completion | undefined {
  const typed = { ...fit, request: { ...fit.request, definitions } }
  return hasSystem(String(dataset.model))
    ? undefined
    : completionOf(useDocument().project, typed, workspace.datasetIndex)
}

function type(model: Model): void {
  workspace.editRequest('Definitions', { definitions: textOf(model) || undefined }, 'definitions')
}

async function start(): Promise<void> {
  isAsked.value = true
  isOpen.value = true
  await nextTick()
  editor.value?.focus()
}
defineExpose({ start })
</script>

<template>
  <UiSection v-if="isSeveral || hasHadText || isAsked" v-model:open="isOpen" title="Definitions">
    <FormulaEditor
      ref="editor"
      :owner="fit.request"
      label="Definitions"
      kind="definitions"
      :model="fit.request.definitions ?? ''"
      :scope
      :names="parameters.names.map(spelled)"
      :example
      :hint
      :complete
      :reports="fits.reports"
      @change="type"
      @curve="emit('curve', $event)"
    />
    <ModelPreview
      v-if="preview"
      :lines="preview"
      :plain="fit.request.definitions ?? ''"
      :class="{ stale: fits.hasBrokenDraft }"
    />
  </UiSection>
</template>
