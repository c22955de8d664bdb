<script setup lang="ts">
import { Trash2 } from '@lucide/vue'
import { computed } from 'vue'
import type { Fit } from '@shared/project/project'
import { usableDerived } from '@shared/project/resolve'
import { withEntry } from '@shared/records'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import QuantityName from '../results/QuantityName.vue'
import UiButton from '../ui/UiButton.vue'
import UiDisclosure from '../ui/UiDisclosure.vue'
import UiText from '../ui/UiText.vue'
import { checkDerived } from './derived-check'
import DisplayFields from './DisplayFields.vue'

const { fit, name } = defineProps<{ fit: Fit; name: string; formula: string }>()
const [workspace, parameters] = [useWorkspace(), useParameters()]
const isUsable = computed(() => {
  const known = [...parameters.names, ...parameters.groupValues]
  return Object.hasOwn(usableDerived(fit.request.derived, known, fit.request), name)
})

function set(formula: string | undefined): void {
  const names = Object.keys(fit.request.derived ?? {})
  if (formula !== undefined)
    checkDerived(
      formula,
      [...parameters.names, ...names.slice(0, names.indexOf(name))],
      fit.request,
      parameters.groupValues
    )
  workspace.editRequest('Derived Quantity', { derived: withEntry(fit.request.derived, name, formula) })
}
</script>

<template>
  <UiDisclosure :label="name">
    <template #summary>
      <span class="symbol clipped"><QuantityName :name /> =</span>
      <UiText :label="`Formula of ${name}`" bare :value="formula" :commit="set" />
      <span
        v-if="!isUsable"
        class="muted small unused"
        title="Its formula names something that the fit does not have, such as a group that is gone."
        >unused</span
      >
    </template>
    <DisplayFields :name />
    <UiButton label="Delete this quantity" :icon="Trash2" @click="set(undefined)" />
  </UiDisclosure>
</template>

<style scoped>
.symbol {
  flex: none;
  width: 85px;
  padding: 2px 0;
}
.unused {
  flex: none;
}
</style>
