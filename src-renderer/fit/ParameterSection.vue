<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { Fit } from '@shared/project/project'
import { entryOf } from '@shared/records'
import { useParameters } from '../state/parameters'
import type { MenuItem } from '../ui/menu-item'
import UiMenu from '../ui/UiMenu.vue'
import UiSection from '../ui/UiSection.vue'
import ConstantCard from './ConstantCard.vue'
import DerivedCard from './DerivedCard.vue'
import DerivedDialog from './DerivedDialog.vue'
import JointConstraint from './JointConstraint.vue'
import JointConstraintDialog from './JointConstraintDialog.vue'
import ParameterCard from './ParameterCard.vue'

const { fit } = defineProps<{ fit: Fit }>()
const emit = defineEmits<{ tie: [] }>()
const parameters = useParameters()
const dialog = ref<'derived' | 'constraint'>()
const additions = computed((): MenuItem[] => [
  { label: 'A derived quantity…', run: () => (dialog.value = 'derived') },
  {
    label: 'A constraint on several parameters…',
    disabled: parameters.names.length < 2,
    run: () => (dialog.value = 'constraint')
  },
  { label: 'A tie between parameters', disabled: parameters.names.length < 2, run: () => emit('tie') }
])
</script>

<template>
  <UiSection title="Parameters">
    <template #actions
      ><UiMenu
        label="Add a derived quantity or a constraint"
        :icon="Plus"
        :items="additions"
        :disabled="!parameters.names.length"
    /></template>
    <p v-if="!parameters.names.length" class="muted">They appear here once there is a formula.</p>
    <template v-for="name in parameters.names" :key="name">
      <ConstantCard v-if="entryOf(fit.grouping?.constants, name)" :fit :name />
      <ParameterCard v-else :name />
    </template>
    <DerivedCard v-for="(formula, name) in fit.request.derived" :key="`derived ${name}`" :fit :name :formula />
    <JointConstraint v-for="(_, index) in fit.request.constraints" :key="index" :fit :index />
    <DerivedDialog v-if="dialog === 'derived'" :fit @close="dialog = undefined" />
    <JointConstraintDialog v-if="dialog === 'constraint'" :fit @close="dialog = undefined" />
  </UiSection>
</template>
