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

let chosen: (() => unknown) | undefined;
const choose = (run: () => unknown) => (chosen = run);

/** An entry runs once the menu has handed the focus back, so that the entry can take it. */
function runChosen() {
  const run = chosen;
  chosen = undefined;
  if (run) setTimeout(() => setTimeout(async () => run()));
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
        @close-auto-focus="runChosen"
      >
        <template v-for="(entry, i) in entries" :key="i">
          <DropdownMenuLabel v-if="typeof entry === 'string'" class="eyebrow heading">{{
            entry
          }}</DropdownMenuLabel>
          <DropdownMenuItem v-else class="row item" @select="choose(entry.run)">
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
