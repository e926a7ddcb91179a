<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuLabel,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui';
import type { Component } from 'vue';

/** A string is a heading. */
export type MenuEntry = string | { label: string; icon?: Component; run(): unknown };

defineProps<{ entries: MenuEntry[]; align?: 'start' | 'end' }>();

/** An entry that puts the cursor in a field keeps it there. */
function keepFocusInField(event: Event) {
  if (document.activeElement instanceof HTMLInputElement) event.preventDefault();
}
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger as-child><slot /></DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent
        class="popup"
        :align="align ?? 'end'"
        :side-offset="4"
        @close-auto-focus="keepFocusInField"
      >
        <template v-for="(entry, i) in entries" :key="i">
          <DropdownMenuLabel v-if="typeof entry === 'string'" class="eyebrow heading">{{
            entry
          }}</DropdownMenuLabel>
          <DropdownMenuItem v-else class="row item" @select="entry.run()">
            <component :is="entry.icon" v-if="entry.icon" class="muted" />
            <span class="clipped">{{ entry.label }}</span>
          </DropdownMenuItem>
        </template>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>

<style scoped>
.heading {
  padding: 7px 8px 3px;
}

.item {
  padding: 5px 8px;
  border-radius: 4px;
  outline: none;
  cursor: pointer;
}

.item[data-highlighted] {
  background: var(--accent-wash);
}
</style>
