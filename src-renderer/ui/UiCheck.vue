<script setup lang="ts">
defineProps<{ label: string; checked?: boolean; help?: string; bare?: boolean; disabled?: boolean }>()
defineEmits<{ toggle: [checked: boolean] }>()
</script>

<template>
  <label class="check" :title="help">
    <input type="checkbox" :checked :disabled @change="$emit('toggle', ($event.target as HTMLInputElement).checked)" />
    <span :class="bare ? 'unseen' : 'clipped'">{{ label }}</span>
  </label>
</template>
