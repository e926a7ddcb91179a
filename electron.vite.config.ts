import vue from '@vitejs/plugin-vue';
import { defineConfig, type UserConfig } from 'electron-vite';

const entries = {
  index: 'src/main/index.ts',
  cli: 'src/main/cli/index.ts',
  'job-worker': 'src/main/jobs/worker.ts',
  'compare-worker': 'src/main/trials/worker.ts',
  leadline: 'src/main/leadline.ts',
};

/** The notices of the packages that are bundled in. */
const license = { fileName: 'licenses.md' };

const parts: UserConfig = {
  main: {
    build: {
      // The command line shares these files with Electron, and also runs on Node 20.
      target: 'node20.19',
      license,
      // Development packages are bundled, which spares users 60 MB of echarts. So is zod, which is installed only for
      // the library's types: as hundreds of small files it would slow every command's start.
      externalizeDeps: { exclude: ['zod'] },
      rolldownOptions: {
        input: entries,
        output: {
          format: 'cjs',
          chunkFileNames: 'chunks/[name]-[hash].js',
          banner: (chunk) => (chunk.isEntry && chunk.name === 'cli' ? '#!/usr/bin/env node' : ''),
        },
      },
    },
  },
  // A sandboxed preload is one CommonJS file that requires nothing but `electron`.
  preload: { build: { externalizeDeps: false, rolldownOptions: { output: { format: 'cjs' } } } },
  renderer: {
    plugins: [vue()],
    // `leadline serve` shows the same page in whatever browser the user has.
    build: { target: 'es2022', minify: true, license, chunkSizeWarningLimit: 2000 },
  },
};

// scripts/setup.mjs asks only for the parts that a command needs and that are out of date.
const wanted = process.env.LEADLINE_BUILD_PARTS?.split(',') ?? Object.keys(parts);
export default defineConfig(
  Object.fromEntries(Object.entries(parts).filter(([name]) => wanted.includes(name))),
);
