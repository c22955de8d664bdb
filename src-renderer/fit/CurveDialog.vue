<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue'
import { InputError } from '@shared/input-error'
import type { Data, Fit } from '@shared/project/project'
import { withEntry } from '@shared/records'
import { useDocument } from '../state/document'
import { useWorkspace } from '../state/workspace'
import UiDialog from '../ui/UiDialog.vue'
import UiText from '../ui/UiText.vue'
import CurveFields from './CurveFields.vue'
import { checkCurveName, type CurveColumns, guessCurve } from './curves'

const { fit, data, wanted } = defineProps<{ fit: Fit; data: Data; wanted: string }>()
const document = useDocument()
const name = ref(wanted)
const chosen = shallowRef<CurveColumns>()
const curve = computed(() => chosen.value ?? guessCurve(document.project, name.value, data))

function add(): void {
  checkCurveName(fit, name.value)
  if (!curve.value || curve.value.x === curve.value.y)
    throw new InputError('A curve needs two different columns. Choose them, or open the file that holds them first.')
  useWorkspace().editRequest('Add Curve', { curves: withEntry(fit.request.curves, name.value, curve.value) })
}
</script>

<template>
  <UiDialog title="Measured curve" action="Add" :confirm="add">
    <UiText label="Name" :value="name" placeholder="irf" :commit="(text) => (name = text.trim())" />
    <CurveFields :name :curve :data @change="chosen = $event" />
    <p class="muted">
      A formula calls it as {{ name || 'irf' }}(x). It runs straight from point to point, and is 0 outside them.
    </p>
  </UiDialog>
</template>
