<script setup lang="ts">
import type { FitResult } from '@shared/contract/result'
import type { Fit } from '@shared/project/project'
import FTest from './FTest.vue'

defineProps<{ fit: Fit; result?: FitResult }>()
</script>

<template>
  <div class="stack"><FTest :fit :result /></div>
</template>
