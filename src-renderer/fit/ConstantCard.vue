<script setup lang="ts">
import { computed } from 'vue'
import { extent } from '@shared/numeric/arrays'
import { constantsOf } from '@shared/project/group-constants'
import type { Fit } from '@shared/project/project'
import { brief } from '@shared/words'
import QuantityName from '../results/QuantityName.vue'
import { refusalIn } from '../state/answer'
import { useDocument } from '../state/document'
import UiDisclosure from '../ui/UiDisclosure.vue'
import DisplayFields from './DisplayFields.vue'
import GroupValueField from './GroupValueField.vue'

/** A name in the formula whose value is known for each group. */
const { fit, name } = defineProps<{ fit: Fit; name: string }>()
const document = useDocument()
const words = computed(() => {
  try {
    const [{ values, unit }] = constantsOf(document.project, fit, [name])
    const [low, high] = extent(values)
    return `Known: ${low < high ? `${brief(low)} to ` : ''}${brief(high)} ${unit}`
  } catch (error) {
    refusalIn(error)
    return 'Not found'
  }
})
</script>

<template>
  <UiDisclosure :label="name">
    <template #summary>
      <span class="symbol clipped"><QuantityName :name /></span>
      <span class="grow muted clipped">{{ words }}</span>
    </template>
    <GroupValueField :fit :name />
    <DisplayFields :name />
  </UiDisclosure>
</template>

<style scoped>
.symbol {
  flex: none;
  width: 52px;
  padding: 2px 0;
}
</style>
