<script setup lang="ts">
import { FolderOpen, Table2 } from '@lucide/vue'
import { baseName } from '@shared/file-name'
import { runCommand } from '../state/commands'
import { usePreferences } from '../state/preferences'
import { openPaths } from '../state/project-files'
import UiButton from '../ui/UiButton.vue'
import AppMark from './AppMark.vue'
import ExampleGrid from './ExampleGrid.vue'

const preferences = usePreferences()
</script>

<template>
  <main class="welcome">
    <div class="stack page">
      <section class="stack target" aria-label="Start">
        <AppMark :size="44" />
        <h2>Drop a data file here, and it is fitted</h2>
        <p class="muted">
          Excel, CSV or text, as your instrument saved it. You can also paste cells from a spreadsheet.
        </p>
        <div class="row">
          <UiButton label="Open a file…" :icon="FolderOpen" kind="primary" @click="runCommand('open')" />
          <UiButton label="Type data in" :icon="Table2" @click="runCommand('new-table')" />
        </div>
      </section>
      <section v-if="preferences.recent.length" class="stack" aria-label="Recent files">
        <h3>Recent</h3>
        <ul class="row wrap">
          <li v-for="path in preferences.recent.slice(0, 5)" :key="path">
            <button type="button" class="button recent" :title="path" @click="openPaths([path])">
              <span class="clipped">{{ baseName(path) }}</span>
            </button>
          </li>
        </ul>
      </section>
      <section class="stack" aria-label="Examples">
        <h3>Examples <span class="muted">on simulated data</span></h3>
        <ExampleGrid />
      </section>
    </div>
  </main>
</template>

<style scoped>
.welcome {
  display: flex;
  flex: 1;
  padding: 20px;
  overflow: auto;
}
.page {
  gap: 20px;
  width: 830px;
  margin: auto;
}
.target {
  align-items: center;
  gap: 10px;
  padding: 30px;
  border: 1.5px dashed var(--edge);
  border-radius: 10px;
  background: var(--surface);
}
h2 {
  font-size: 19px;
  font-weight: 620;
}
h3 {
  font-weight: 620;
}
h3 span {
  font-weight: 400;
}
.target .row {
  margin-top: 6px;
}
.recent {
  max-width: 160px;
}
</style>
