import './no-eval';

import '@fontsource-variable/inter';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import AppShell from './shell/AppShell.vue';
import { useNotices } from './stores/notices';
import './styles/base.css';
import './styles/controls.css';
import './styles/tokens.css';

const app = createApp(AppShell).use(createPinia());

// Handlers let their failures rise, and each one reaches the user from here.
app.config.errorHandler = (error) => useNotices().report(error);
addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  useNotices().report(event.reason);
});

app.mount('#app');
