<script setup lang="ts">
import { computed } from 'vue'
import { localName } from '@shared/contract/groups'
import { spelled } from '@shared/formula/spelling'
import { keysIn, referenceName, resultNames } from '@shared/project/live/references'
import { useDocument } from '../state/document'
import UiSelect from '../ui/UiSelect.vue'

/** Offers the results of the fits, as a formula names them. */
const emit = defineEmits<{ pick: [reference: string] }>()
const document = useDocument()
/** Of a fit with more, only the first group is listed. The others are typed after its pattern. */
const MOST_GROUPS = 100
const options = computed(() =>
  document.project.fits.flatMap((fit) => {
    const names = resultNames(document.project, fit)
    const { shared, local, labels } = names
    const keys =
      labels.length > MOST_GROUPS ? [...shared, ...local.map((name) => localName(name, labels[0]))] : keysIn(names)
    return keys.map((key) => [spelled(referenceName(fit.name, key)), `${key} of ${fit.name}`] as const)
  })
)
</script>

<template>
  <UiSelect
    v-if="options.length > 0"
    label="Insert a result"
    help="A parameter or derived quantity of a fit. The column follows that fit."
    :options
    @choose="emit('pick', $event)"
  />
</template>
