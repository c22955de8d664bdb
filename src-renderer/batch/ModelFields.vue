<script setup lang="ts">
import { computed, ref } from 'vue'
import { batchModelOf, KINETIC_MODELS, parameterNames, withoutInputPool } from '@shared/batch/models'
import type { BatchModel } from '@shared/batch/settings'
import { withoutUndefined } from '@shared/figure/setting'
import { spelled } from '@shared/formula/spelling'
import { InputError } from '@shared/input-error'
import { usableDerived } from '@shared/project/resolve'
import { entryOf, keepEntries, mapValues, withEntry } from '@shared/records'
import { checkDerived } from '../fit/derived-check'
import FormulaField from '../fit/editor/FormulaField.vue'
import { useDocument } from '../state/document'
import UiCheck from '../ui/UiCheck.vue'
import UiNumber from '../ui/UiNumber.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiText from '../ui/UiText.vue'
import { curvesOfFits } from './curves'
import { useBatchForm } from './form'

const form = useBatchForm()
const isCustom = ref(false)
const names = computed(() => parameterNames(form.model))
const document = useDocument()
const curves = computed(() => ({ ...form.model.curves, ...curvesOfFits(document.project) }))
const kind = computed(() => {
  const alike = Object.entries(KINETIC_MODELS).filter(
    ([, { model }]) => !isCustom.value && model.formula === form.model.formula
  )
  return (
    (alike.find(([, { model }]) =>
      ['alpha', 't'].every((name) => model.parameters[name].start === settingsOf(name).start)
    ) ?? alike.at(-1))?.[0] ?? ''
  )
})
const settingsOf = (name: string): BatchModel['parameters'][string] => entryOf(form.model.parameters, name) ?? {}

function choose(name: string): void {
  isCustom.value = name === ''
  form.model = name ? KINETIC_MODELS[name].model : { ...form.model, formula: withoutInputPool(form.model.formula) }
}

function type(text: string): void {
  const model = batchModelOf(text, undefined, curves.value)
  const known = parameterNames(model)
  // A kinetic model's limits mean nothing to the like-named parameters of another formula.
  const isAlike = known.length === names.value.length && known.every((name) => names.value.includes(name))
  form.model = isAlike
    ? {
        ...model,
        parameters: keepEntries(form.model.parameters, (name) => known.includes(name)),
        derived: usableDerived(form.model.derived, known)
      }
    : model
}

function change(name: string, changed: BatchModel['parameters'][string]): void {
  form.model = {
    ...form.model,
    parameters: withEntry(form.model.parameters, name, withoutUndefined({ ...settingsOf(name), ...changed }))
  }
}

function derive(text: string): void {
  const derived = new Map<string, string>()
  for (const part of text.split(';').filter((each) => each.trim())) {
    const [, name, formula] = /^\s*(\p{L}[\p{L}\d_]*)\s*=(.+)$/u.exec(part) ?? []
    if (!name) throw new InputError('Write a name and its formula, as in kA = k*A. Separate several by semicolons.')
    checkDerived(formula, [...names.value, ...derived.keys()])
    derived.set(name, formula.trim())
  }
  form.model = { ...form.model, derived: Object.fromEntries(derived) }
}
</script>

<template>
  <UiSection title="Model">
    <UiSelect
      label="Model"
      bare
      :value="kind"
      :options="{ '': 'Any formula', ...mapValues(KINETIC_MODELS, ({ title }) => title) }"
      @choose="choose"
    />
    <template v-if="kind">
      <code class="muted">{{ withoutInputPool(form.model.formula) }}</code>
      <p class="muted small">{{ KINETIC_MODELS[kind].help }}</p>
    </template>
    <FormulaField
      v-else
      label="Formula"
      bare
      help="A formula in x, or the name of a library model such as decay. It may call the measured curves of the open fits."
      :scope="{ curves: Object.keys(curves) }"
      :value="form.model.formula"
      :names="['x', ...names.map(spelled)]"
      :commit="type"
    />
    <div v-for="name in names" :key="name" class="parameter" role="group" :aria-label="name">
      <span class="clipped">{{ name }}</span>
      <UiNumber
        :label="`Start value of ${name}`"
        bare
        placeholder="start"
        :value="settingsOf(name).start"
        :commit="(start) => change(name, { start, fixed: start === undefined ? undefined : settingsOf(name).fixed })"
      />
      <UiNumber
        v-for="end in ['min', 'max'] as const"
        :key="end"
        :class="{ idle: settingsOf(name).fixed }"
        :label="`${end} of ${name}`"
        bare
        :placeholder="end"
        :value="settingsOf(name)[end]"
        :commit="(value) => change(name, { [end]: value })"
      />
      <UiCheck
        label="Fix"
        :checked="settingsOf(name).fixed"
        @toggle="
          change(name, { fixed: $event || undefined, start: $event ? (settingsOf(name).start ?? 1) : undefined })
        "
      />
    </div>
    <UiText
      label="Derived"
      :value="
        Object.entries(form.model.derived)
          .map((entry) => entry.join(' = '))
          .join('; ')
      "
      placeholder="kA = k*A"
      :commit="derive"
    />
  </UiSection>
</template>

<style scoped>
code {
  font: 11.5px var(--mono);
}
.parameter {
  display: grid;
  grid-template-columns: 44px 1fr 1fr 1fr auto;
  align-items: center;
  gap: 4px;
}
.idle {
  visibility: hidden;
}
</style>
