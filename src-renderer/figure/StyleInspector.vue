<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue'
import { computed, nextTick, shallowRef, useTemplateRef, watch } from 'vue'
import { keysOf } from '@shared/contract/commands'
import type { Element, ElementForm } from '@shared/figure/chart'
import { POINTS_PER_MM } from '@shared/figure/drawing'
import type { Scene, Target } from '@shared/figure/scene'
import {
  ANNOTATION_SETTINGS,
  AXIS_SETTINGS,
  ELEMENT_SETTINGS,
  type FigureStyle,
  fullStyle,
  PAGE_SETTINGS,
  PLOT_SETTINGS
} from '@shared/figure/style'
import { replaceAt, withEntry } from '@shared/records'
import UiButton from '../ui/UiButton.vue'
import UiCallout from '../ui/UiCallout.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import SavedStyles from './SavedStyles.vue'
import SettingList from './SettingList.vue'
import { isLogIn, withComplexForm } from './style-edits'

/** `plotSettings` names those that apply to this figure, and `datasets` the owners of its elements. */
const {
  scene,
  look,
  selected,
  datasets = []
} = defineProps<{
  scene?: Scene
  look: FigureStyle
  selected?: Target
  plotSettings: readonly string[]
  datasets?: readonly string[]
}>()
const emit = defineEmits<{ restyle: [label: string, style: FigureStyle, merge?: string] }>()

const AXIS_TITLES = {
  x: 'x axis',
  y: 'y axis',
  z: 'Value axis',
  lower: 'Lower axis',
  y2: 'Second y axis',
  lower2: 'Second lower axis'
}
const COMMON = ['shown', 'inLegend', 'label', 'color']
const APPLICABLE: Record<ElementForm, string[]> = {
  points: [...COMMON, 'errorColor', 'marker', 'size', 'face', 'edge', 'width', 'opacity'],
  line: [...COMMON, 'dash', 'width', 'opacity'],
  area: [...COMMON, 'opacity'],
  group: [...COMMON, 'marker', 'size', 'face', 'edge', 'dash', 'width', 'opacity']
}

const root = useTemplateRef('root')
const open = shallowRef('page')
const elementKey = shallowRef('')
const element = computed(() => scene?.elements.find(({ key }) => key === elementKey.value) ?? scene?.elements[0])
const usual = computed(() => ({
  ...fullStyle({ preset: look.preset }),
  height: scene && Math.round(scene.height / POINTS_PER_MM)
}))
const annotations = computed(() => look.annotations ?? [])
function titleOf({ key, title, selects }: Element): string {
  const owner = datasets.length > 1 ? datasets[parseInt(key)] : selects && 'All groups'
  return owner ? `${owner}: ${title}` : title
}
const section = (name: string): object => ({
  open: open.value === name,
  'onUpdate:open': (isOpen: boolean) => (open.value = isOpen ? name : '')
})

watch(
  () => selected,
  async (target) => {
    if (!target) return
    open.value = target.kind === 'axis' ? target.name : target.kind === 'box' ? 'plot' : target.kind
    if (target.kind === 'element') elementKey.value = target.key
    await nextTick()
    root.value?.querySelector('section:has([aria-expanded=true])')?.scrollIntoView({ block: 'nearest' })
  }
)

function restyle(label: string, change: FigureStyle, merge?: string): void {
  emit('restyle', label, { ...look, ...change }, merge)
}

function changePlot(label: string, style: FigureStyle, merge: string): void {
  emit('restyle', label, style.complex === look.complex ? style : withComplexForm(style, style.complex), merge)
}

function annotate(): void {
  open.value = 'annotation'
  restyle('Add Text', {
    annotations: [...annotations.value, { text: 'Text', at: [0.3, 0.15 + 0.07 * (annotations.value.length % 8)] }]
  })
}
</script>

<template>
  <div ref="root">
    <div v-if="scene?.hints.length" class="stack hints">
      <UiCallout v-for="hint in scene.hints" :key="hint" :text="hint" tone="warning" />
    </div>
    <slot />
    <UiSection title="Page" v-bind="section('page')">
      <SettingList
        :settings="PAGE_SETTINGS"
        :values="look"
        :usual
        :in-inches="look.unit === 'in'"
        @change="(label, style, merge) => emit('restyle', label, style, merge)"
      />
    </UiSection>
    <UiSection title="Plot and legend" v-bind="section('plot')">
      <SettingList
        :settings="PLOT_SETTINGS"
        :only="plotSettings"
        :values="look"
        :usual="scene?.usual"
        @change="changePlot"
      />
      <UiButton
        v-if="Object.keys(look.places ?? {}).length"
        label="Place the legend and box automatically"
        @click="restyle('Place Legend', { places: undefined })"
      />
    </UiSection>
    <UiSection
      v-for="name in keysOf(AXIS_TITLES).filter((axis) => scene?.axes[axis] !== undefined)"
      :key="name"
      :title="AXIS_TITLES[name]"
      v-bind="section(name)"
    >
      <SettingList
        :settings="AXIS_SETTINGS"
        :values="look.axes?.[name] ?? {}"
        :usual="{ label: scene?.axes[name], log: isLogIn(scene, name) }"
        @change="(label, axis) => restyle(`Axis ${label}`, { axes: { ...look.axes, [name]: axis } })"
      />
    </UiSection>
    <UiSection v-if="scene && element" title="Elements" v-bind="section('element')">
      <UiSelect
        label="Element"
        bare
        :value="element.key"
        :options="scene.elements.map((each) => [each.key, titleOf(each)] as const)"
        @choose="elementKey = $event"
      />
      <SettingList
        :key="element.key"
        :settings="ELEMENT_SETTINGS"
        :only="APPLICABLE[element.form]"
        :values="look.elements?.[element.key] ?? {}"
        :usual="element.look"
        @change="
          (label, own, merge) => restyle(label, { elements: withEntry(look.elements, element?.key ?? '', own) }, merge)
        "
      />
    </UiSection>
    <UiSection title="Annotations" v-bind="section('annotation')">
      <template #actions><UiButton label="Add text" :icon="Plus" kind="quiet" @click="annotate" /></template>
      <p v-if="!annotations.length" class="muted">Text that you add can be dragged anywhere on the figure.</p>
      <div
        v-for="(annotation, n) in annotations"
        :key="n"
        class="stack"
        role="group"
        :aria-label="`Annotation ${n + 1}`"
      >
        <SettingList
          :settings="ANNOTATION_SETTINGS"
          :values="annotation"
          :usual="{ size: fullStyle(look).tickSize }"
          @change="(label, own, merge) => restyle(label, { annotations: replaceAt(annotations, n, own) }, merge)"
        />
        <UiButton
          label="Delete this text"
          :icon="Trash2"
          @click="restyle('Delete Text', { annotations: replaceAt(annotations, n, undefined) })"
        />
      </div>
    </UiSection>
    <UiSection title="Saved styles" v-bind="section('styles')"
      ><SavedStyles :look @restyle="(label, style) => emit('restyle', label, style)"
    /></UiSection>
  </div>
</template>

<style scoped>
.hints {
  padding: 8px 8px 2px;
}
</style>
