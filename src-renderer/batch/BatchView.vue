<template><main class="empty" /></template>
