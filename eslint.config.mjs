import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import { builtinModules } from 'node:module';
import { fileURLToPath } from 'node:url';
import ts from 'typescript-eslint';
import { noImportCycles } from './scripts/import-cycles.mjs';

const hostModules = ['node:*', 'electron', 'better-sqlite3'];

/** Imports point one way: renderer → shared; main → solver and shared; solver → shared. */
function layer(name, forbiddenLayers, forbiddenModules = []) {
  const message = `src/${name} may not import this: see docs/architecture.md.`;
  const layers = { regex: `^(\\.\\./)+(${forbiddenLayers.join('|')})(/|$)`, message };
  const portable = forbiddenModules.length > 0;
  return {
    files: [`src/${name}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          paths: portable ? builtinModules : [],
          patterns: portable ? [layers, { group: forbiddenModules, message }] : [layers],
        },
      ],
    },
  };
}

export default ts.config(
  { ignores: ['out', 'dist', 'build-cache', 'test/fixtures'] },
  js.configs.recommended,
  ts.configs.strict,
  vue.configs['flat/essential'],
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: { 'vue/no-v-html': 'error' },
  },
  layer('shared', ['solver', 'main', 'preload', 'renderer'], hostModules),
  layer('solver', ['main', 'preload', 'renderer'], [...hostModules, 'vue']),
  layer('renderer', ['solver', 'main', 'preload'], hostModules),
  layer('preload', ['solver', 'main', 'renderer']),
  layer('main', ['preload', 'renderer']),
  {
    files: ['src/**'],
    plugins: {
      leadline: {
        rules: { 'no-import-cycles': noImportCycles(fileURLToPath(new URL('src', import.meta.url))) },
      },
    },
    rules: { 'leadline/no-import-cycles': 'error' },
  },
  {
    files: ['src/solver/**', 'src/shared/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document'] },
  },
);
