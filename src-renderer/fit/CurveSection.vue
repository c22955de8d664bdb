<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue'
import { type Data, findColumn, type Fit } from '@shared/project/project'
import { withEntry } from '@shared/records'
import { useDocument } from '../state/document'
import { useWorkspace } from '../state/workspace'
import UiButton from '../ui/UiButton.vue'
import UiDisclosure from '../ui/UiDisclosure.vue'
import UiSection from '../ui/UiSection.vue'
import UiText from '../ui/UiText.vue'
import CurveFields from './CurveFields.vue'
import { type CurveColumns, withCurveRenamed } from './curves'

const { fit } = defineProps<{ fit: Fit; data: Data }>()
const emit = defineEmits<{ add: [] }>()
const document = useDocument()
const workspace = useWorkspace()

function describe(curve: CurveColumns): string {
  const x = findColumn(document.project, curve.x)
  const y = findColumn(document.project, curve.y)
  return x && y ? `${y.name} against ${x.name}` : 'A column is missing'
}

function change(name: string, curve: CurveColumns | undefined): void {
  const curves = withEntry(fit.request.curves, name, curve)
  workspace.editRequest(curve ? 'Curve' : 'Delete Curve', {
    curves: Object.keys(curves).length > 0 ? curves : undefined
  })
}

function rename(old: string, typed: string): void {
  if (typed.trim() !== old) workspace.editFit('Rename Curve', (before) => withCurveRenamed(before, old, typed.trim()))
}
</script>

<template>
  <UiSection title="Measured curves">
    <template #actions><UiButton label="Add a measured curve" :icon="Plus" icon-only @click="emit('add')" /></template>
    <!-- Keyed by its place, a card stays open when it is renamed. -->
    <UiDisclosure v-for="(curve, name, n) in fit.request.curves" :key="n" :label="`the curve ${name}`">
      <template #summary="{ toggle }">
        <p class="grow clipped" @click="toggle">
          <code>{{ name }}(x)</code> <span class="muted">{{ describe(curve) }}</span>
        </p>
      </template>
      <CurveFields :name :curve :data @change="change(name, $event)" />
      <div class="row">
        <UiText label="Name" :value="name" :commit="(text) => rename(name, text)" />
        <UiButton :label="`Delete the curve ${name}`" :icon="Trash2" icon-only @click="change(name, undefined)" />
      </div>
    </UiDisclosure>
  </UiSection>
</template>

<style scoped>
code {
  margin-right: 6px;
  font: 12px var(--mono);
}
</style>
