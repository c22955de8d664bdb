<script setup lang="ts">
import UiCheck from './UiCheck.vue'

const { items } = defineProps<{ label: string; items: readonly { id: string; name: string }[] }>()
/** The chosen ids, in the order of the items. */
const chosen = defineModel<string[]>({ required: true })

function toggle(id: string, isChosen: boolean): void {
  chosen.value = items
    .map((item) => item.id)
    .filter((other) => (other === id ? isChosen : chosen.value.includes(other)))
}
</script>

<template>
  <div class="card list" role="group" :aria-label="label">
    <UiCheck
      v-for="{ id, name } in items"
      :key="id"
      :label="name"
      :checked="chosen.includes(id)"
      @toggle="toggle(id, $event)"
    />
  </div>
</template>

<style scoped>
.list {
  max-height: 260px;
  padding: 5px 9px;
  overflow: auto;
}
</style>
