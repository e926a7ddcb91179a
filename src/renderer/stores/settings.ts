import { defineStore } from 'pinia';
import { computed, ref, watchEffect } from 'vue';
import { call } from '../api/client';

interface Settings {
  theme?: 'light' | 'dark';
  sidebarHidden?: boolean;
}

export const useSettings = defineStore('settings', () => {
  const stored = ref<Settings>({});
  const systemQuery = matchMedia('(prefers-color-scheme: dark)');
  const systemIsDark = ref(systemQuery.matches);
  systemQuery.onchange = ({ matches }) => (systemIsDark.value = matches);

  const dark = computed(() => (stored.value.theme ? stored.value.theme === 'dark' : systemIsDark.value));
  const sidebarHidden = computed(() => stored.value.sidebarHidden === true);
  watchEffect(() => (document.documentElement.dataset.theme = dark.value ? 'dark' : 'light'));

  async function load() {
    stored.value = { ...(await call('settings.get', {})), ...stored.value };
  }

  async function set<Key extends keyof Settings>(key: Key, value: NonNullable<Settings[Key]>) {
    stored.value[key] = value;
    await call('settings.set', { key, value });
  }

  const toggleTheme = () => set('theme', dark.value ? 'light' : 'dark');
  const toggleSidebar = () => set('sidebarHidden', !sidebarHidden.value);

  return { dark, sidebarHidden, load, toggleTheme, toggleSidebar };
});
