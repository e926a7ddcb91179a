/** All that the pool can do. Each is loaded on first use, so that no process pays for what it never does. */
export const tasks = {
  checkStudy: async () => (await import('./study')).checkStudy,
  expandStudy: async () => (await import('./study')).expandSource,
  inspectTable: async () => (await import('./tables')).inspectTable,
  viewTable: async () => (await import('./tables')).viewTable,
  compareFits: async () => (await import('./tables')).compareTableFits,
  run: async () => (await import('./run')).run,
  compare: async () => (await import('./compare')).compare,
  risk: async () => (await import('./risk')).risk,
  readSheet: async () => (await import('./sheets')).readSheet,
  writeSheet: async () => (await import('./sheets')).writeSheet,
  previewDatabase: async () => (await import('./database')).previewDatabase,
  exportDatabase: async () => (await import('./database')).exportDatabase,
  report: async () => (await import('./report')).report,
  packBundle: async () => (await import('../../formats/bundle')).packBundle,
  unpackBundle: async () => (await import('../../formats/bundle')).unpackBundle,
};
