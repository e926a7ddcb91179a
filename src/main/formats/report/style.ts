export const STYLE = `
@page { margin: 15mm 14mm; @bottom-right { content: counter(page) ' / ' counter(pages); font: 8pt sans-serif; color: #5a6675 } }
* { box-sizing: border-box; print-color-adjust: exact }
body { max-width: 908px; margin: 0 auto; padding: 40px 24px; color: #1b2430; background: #fff; font: 14px/1.5 Inter, system-ui, sans-serif; overflow-wrap: anywhere; text-rendering: geometricPrecision }
h1 { margin: 2px 0 6px; font-size: 26px; line-height: 1.2 }
h2 { margin: 34px 0 12px; padding-bottom: 5px; border-bottom: 1px solid #c3cad3; font-size: 17px; break-after: avoid }
p { margin: 4px 0 }
.muted, dt, figcaption, th, .finding p { color: #5a6675 }
.notice { margin: 10px 0; padding: 7px 12px; border-radius: 5px; background: #fdf5e3 }
.finding { margin: 12px 0; padding-left: 11px; border-left: 3px solid #145a9e; break-inside: avoid; break-after: avoid }
.finding p { margin: 1px 0 0 }
.good { border-color: #0b7a5a } .warning { border-color: #96600a } .failed { border-color: #b93815 }
dl { display: flex; flex-wrap: wrap; gap: 4px 28px; margin: 12px 0; break-inside: avoid; break-after: avoid }
dt { font-size: 0.85em } dd { margin: 0; font-weight: 600 }
ul, ol { margin: 8px 0; padding-left: 20px } li { margin: 3px 0 }
table { width: 100%; margin: 12px 0; border-collapse: collapse; font-size: 0.88em; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: 4px 7px; border-bottom: 1px solid #dfe3e8; font-weight: 400; text-align: right }
th:first-child, td:first-child { padding-left: 0; text-align: left }
tr, .figures { break-inside: avoid }
.figures { display: grid; margin: 8px 0 }
.across-2 { grid-template-columns: 1fr 1fr } .across-3 { grid-template-columns: 1fr 1fr 1fr }
figure { min-width: 0; margin: 0 } figure svg { display: block; width: 100%; height: auto }
.hint + .figures, .hint + .hint, p + table { break-before: avoid }
.hint { margin: 0; color: #5a6675; font-size: 0.82em }
figcaption { padding: 0 10px; font-size: 0.82em }
.signatures { display: flex; gap: 40px; margin-top: 56px; break-inside: avoid } .signatures span { flex: 1; border-top: 1px solid #5a6675; color: #5a6675; font-size: 0.85em }
pre { font: 0.8em/1.45 ui-monospace, Consolas, monospace; white-space: pre-wrap }
@media print { body { max-width: none; padding: 0; font-size: 9.5pt } h2 { margin-top: 22px } table { font-size: 7.5pt } th, td { padding: 3px 4px } }
`;
