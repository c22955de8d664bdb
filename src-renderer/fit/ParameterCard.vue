<script setup lang="ts">
import { computed } from 'vue'
import { localName } from '@shared/contract/groups'
import { InputError } from '@shared/input-error'
import { parseNumberCell } from '@shared/table/cell'
import { brief } from '@shared/words'
import { useGroups } from '../state/groups'
import { useParameters } from '../state/parameters'
import { useWorkspace } from '../state/workspace'
import QuantityName from '../results/QuantityName.vue'
import UiCheck from '../ui/UiCheck.vue'
import UiDisclosure from '../ui/UiDisclosure.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiRange from '../ui/UiRange.vue'
import UiText from '../ui/UiText.vue'
import DisplayFields from './DisplayFields.vue'
import GroupValueField from './GroupValueField.vue'
import ParameterSlider from './ParameterSlider.vue'

/** With `group`, the card holds the settings of that group alone. */
const { name, group } = defineProps<{ name: string; group?: string }>()
const parameters = useParameters()
const workspace = useWorkspace()
const groups = useGroups()
const key = computed(() => (group === undefined ? name : localName(name, group)))
const settings = computed(() => parameters.settingsOf(key.value))
const common = computed(() => (group === undefined ? {} : parameters.settingsOf(name)))
const isFixed = computed(() => settings.value.fixed ?? common.value.fixed)
const maySplit = computed(() => group === undefined && groups.labels.length > 1)
const remark = computed(() =>
  [
    (settings.value.min ?? settings.value.max ?? undefined) !== undefined && 'limited',
    settings.value.constraint && 'constrained'
  ]
    .filter(Boolean)
    .join(', ')
)
const placeholder = computed(() => {
  if (typeof common.value.start === 'number') return brief(common.value.start, 12)
  return remark.value || (maySplit.value ? 'automatic' : 'start: automatic')
})

function constrain(text: string): void {
  if (!text.trim()) return parameters.change('Constraint', key.value, { constraint: undefined })
  const cell = parseNumberCell(text)
  if (!cell?.error?.value || cell.unit)
    throw new InputError('Write the known value with its error, as in 9.81 ± 0.02 or 9.81 +- 0.02.')
  const sigma = cell.errorIsPercent ? Math.abs(cell.value * cell.error.value) / 100 : cell.error.value
  if (!sigma) throw new InputError('The error must be above 0. To hold the parameter exactly, fix it.')
  parameters.change('Constraint', key.value, { constraint: { mean: cell.value, sigma } })
}
</script>

<template>
  <UiDisclosure :label="key" :class="{ narrow: maySplit }">
    <template #summary>
      <span class="symbol clipped"><QuantityName :name /></span>
      <UiNumber
        :label="`${isFixed ? 'Value' : 'Start value'} of ${key}`"
        bare
        :value="settings.start"
        :placeholder
        :commit="
          (start) =>
            parameters.change('Start Value', key, { start, fixed: start === undefined ? undefined : settings.fixed })
        "
      />
      <UiCheck
        label="Fix"
        :help="`Holds ${name} at this value.`"
        :checked="isFixed"
        @toggle="parameters.fix(key, $event, common)"
      />
      <UiCheck
        v-if="maySplit"
        label="Share"
        :help="`One ${name} for all groups, and not one for each.`"
        :checked="!settings.local"
        @toggle="parameters.share(name, $event)"
      />
    </template>
    <GroupValueField v-if="maySplit && workspace.fit?.grouping" :fit="workspace.fit" :name />
    <ParameterSlider :name="key" />
    <UiRange
      label="Limits"
      :low="settings.min"
      :high="settings.max"
      :placeholders="[String(common.min ?? '−∞'), String(common.max ?? '∞')]"
      :commit="(min, max) => parameters.change('Limits', key, { min, max })"
    />
    <UiText
      label="Constraint"
      help="What another measurement says about this parameter."
      :value="settings.constraint && `${brief(settings.constraint.mean, 15)} ± ${brief(settings.constraint.sigma, 15)}`"
      placeholder="value ± error"
      :commit="constrain"
    />
    <DisplayFields v-if="group === undefined" :name />
  </UiDisclosure>
</template>

<style scoped>
.symbol {
  flex: none;
  width: 85px;
  padding: 2px 0;
}
.narrow .symbol {
  width: 52px;
}
.check + .check {
  margin-left: 3px;
}
.check {
  flex: none;
  gap: 5px;
}
</style>
