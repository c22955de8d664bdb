<script setup lang="ts">
import { computed } from 'vue'
import { InputError } from '@shared/input-error'
import { parseNumberCell } from '@shared/table/cell'
import { brief } from '@shared/words'
import { useParameters } from '../state/parameters'
import QuantityName from '../results/QuantityName.vue'
import UiCheck from '../ui/UiCheck.vue'
import UiDisclosure from '../ui/UiDisclosure.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiRange from '../ui/UiRange.vue'
import UiText from '../ui/UiText.vue'
import DisplayFields from './DisplayFields.vue'
import ParameterSlider from './ParameterSlider.vue'

const { name } = defineProps<{ name: string }>()
const parameters = useParameters()
const settings = computed(() => parameters.settingsOf(name))
const remark = computed(() =>
  [
    (settings.value.min ?? settings.value.max ?? undefined) !== undefined && 'limited',
    settings.value.constraint && 'constrained'
  ]
    .filter(Boolean)
    .join(', ')
)

function constrain(text: string): void {
  if (!text.trim()) return parameters.change('Constraint', name, { constraint: undefined })
  const cell = parseNumberCell(text)
  if (!cell?.error?.value || cell.unit)
    throw new InputError('Write the known value with its error, as in 9.81 ± 0.02 or 9.81 +- 0.02.')
  const sigma = cell.errorIsPercent ? Math.abs(cell.value * cell.error.value) / 100 : cell.error.value
  if (!sigma) throw new InputError('The error must be above 0. To hold the parameter exactly, fix it.')
  parameters.change('Constraint', name, { constraint: { mean: cell.value, sigma } })
}
</script>

<template>
  <UiDisclosure :label="name">
    <template #summary>
      <span class="symbol clipped"><QuantityName :name /></span>
      <UiNumber
        :label="`${settings.fixed ? 'Value' : 'Start value'} of ${name}`"
        bare
        :value="settings.start"
        :placeholder="remark || 'start: automatic'"
        :commit="
          (start) =>
            parameters.change('Start Value', name, { start, fixed: start === undefined ? undefined : settings.fixed })
        "
      />
      <UiCheck
        label="Fix"
        :help="`Holds ${name} at this value.`"
        :checked="settings.fixed"
        @toggle="parameters.fix(name, $event)"
      />
    </template>
    <ParameterSlider :name />
    <UiRange
      label="Limits"
      :low="settings.min"
      :high="settings.max"
      :placeholders="['−∞', '∞']"
      :commit="(min, max) => parameters.change('Limits', name, { min, max })"
    />
    <UiText
      label="Constraint"
      help="What another measurement says about this parameter."
      :value="settings.constraint && `${brief(settings.constraint.mean, 15)} ± ${brief(settings.constraint.sigma, 15)}`"
      placeholder="value ± error"
      :commit="constrain"
    />
    <DisplayFields :name />
  </UiDisclosure>
</template>

<style scoped>
.symbol {
  flex: none;
  width: 85px;
  padding: 2px 0;
}
.check {
  flex: none;
  gap: 5px;
}
</style>
