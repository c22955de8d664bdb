<script setup lang="ts">
import { computed } from 'vue'
import type { Table, XyData } from '@shared/project/project'
import UiCheck from '../ui/UiCheck.vue'
import UiSelect from '../ui/UiSelect.vue'
import { columnOptions } from './column-options'
import { asComplex, COMPLEX_FORMS, type ComplexForm, formOf } from './complex-data'

const { data, table } = defineProps<{ data: XyData; table: Table }>()
const emit = defineEmits<{ change: [label: string, data: XyData] }>()
const columns = computed(() => columnOptions(table))
const isPolar = computed(() => formOf(data) === 'polar')
const second = computed(() => data.phase ?? data.yImag ?? '')

function chooseForm(form: ComplexForm): void {
  emit('change', 'Complex Data', asComplex(data, table, form, second.value))
}

function chooseFirst(y: string): void {
  const { decibel } = asComplex({ ...data, y }, table, formOf(data), second.value)
  emit('change', 'Column', { ...data, y, decibel })
}

function chooseSecond(id: string): void {
  emit('change', 'Column', { ...asComplex(data, table, formOf(data), id), decibel: data.decibel })
}

function set(flag: 'decibel' | 'radians' | 'negated', isOn: boolean): void {
  emit('change', 'Complex Data', { ...data, [flag]: isOn || undefined })
}
</script>

<template>
  <UiSelect label="y given as" :value="formOf(data)" :options="COMPLEX_FORMS" @choose="chooseForm" />
  <div class="row">
    <UiSelect :label="isPolar ? 'Modulus' : 'Real part'" :value="data.y" :options="columns" @choose="chooseFirst" />
    <UiSelect
      v-if="isPolar"
      class="unit"
      label="Scale of the modulus"
      bare
      help="dB is 20·log₁₀ of the modulus."
      :value="data.decibel ? 'decibel' : 'linear'"
      :options="{ linear: 'linear', decibel: 'dB' }"
      @choose="set('decibel', $event === 'decibel')"
    />
  </div>
  <div class="row">
    <UiSelect :label="isPolar ? 'Phase' : 'Imaginary part'" :value="second" :options="columns" @choose="chooseSecond" />
    <UiSelect
      v-if="isPolar"
      class="unit"
      label="Unit of the phase"
      bare
      :value="data.radians ? 'radians' : 'degrees'"
      :options="{ degrees: 'deg', radians: 'rad' }"
      @choose="set('radians', $event === 'radians')"
    />
  </div>
  <UiCheck
    class="sign"
    :label="`Opposite sign, as in ${isPolar ? '−φ' : '−Z″'}`"
    :help="`The column holds minus the ${isPolar ? 'phase' : 'imaginary part'}.`"
    :checked="data.negated"
    @toggle="set('negated', $event)"
  />
  <p v-if="second === data.y" class="complaint" role="alert">Both parts are the same column. Choose another for one.</p>
</template>

<style scoped>
.row > .unit {
  flex: 0 0 66px;
}
.sign {
  margin-left: 100px;
}
</style>
