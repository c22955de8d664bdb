<script setup lang="ts">
import { shallowRef } from 'vue'
import { PLOT_SETTINGS, type FigureStyle } from '@shared/figure/style'
import { InputError } from '@shared/input-error'
import { commonStyle } from '@shared/project/common-style'
import { newId, withFigure } from '@shared/project/project'
import { uniqueName } from '@shared/table/table'
import { useDocument } from '../state/document'
import { useWorkspace } from '../state/workspace'
import UiChecklist from '../ui/UiChecklist.vue'
import UiDialog from '../ui/UiDialog.vue'
import SettingList from './SettingList.vue'

const document = useDocument()
const fits = shallowRef(document.project.fits.map(({ id }) => id))
const style = shallowRef<FigureStyle>({})

function create(): void {
  if (fits.value.length === 0) throw new InputError('Choose at least one fit.')
  const figure = {
    id: newId(),
    name: uniqueName(
      'Figure',
      document.project.figures.map(({ name }) => name)
    ),
    fits: fits.value,
    style: { ...commonStyle(document.project.fits.filter(({ id }) => fits.value.includes(id))), ...style.value }
  }
  document.edit('New Figure', (project) => withFigure(project, figure))
  useWorkspace().show('figure', figure.id)
}
</script>

<template>
  <UiDialog title="New figure" action="Create" :confirm="create">
    <UiChecklist v-model="fits" label="Fits" :items="document.project.fits" />
    <SettingList
      :settings="PLOT_SETTINGS"
      :only="['plot', 'layout']"
      :values="style"
      @change="(_, changed) => (style = changed)"
    />
  </UiDialog>
</template>
