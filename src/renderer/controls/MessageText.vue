<script setup lang="ts">
defineProps<{ text: string }>();
</script>

<template>{{ text }}</template>
