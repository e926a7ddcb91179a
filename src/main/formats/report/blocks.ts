import type { Figure } from '../../../shared/figures/chart/figure';
import { LIGHT } from '../../../shared/figures/chart/palette';
import { figureSvg } from '../../../shared/figures/chart/svg';
import type { Fact, Finding, TextTable } from '../../../shared/figures/words';
import { Markup, markup } from './markup';

const PAGE_WIDTH = 860;

export function findingBlock({ text, detail, tone }: Finding): Markup {
  return markup`<div class="finding ${tone}"><strong>${text}</strong>${detail && markup`<p>${detail}</p>`}</div>`;
}

export function factsBlock(facts: Fact[]): Markup {
  const values = facts.map(({ label, value }) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`);
  const hints = facts.map(({ label, hint }) => hint && markup`<p class="hint">${label}: ${hint}</p>`);
  return markup`<dl>${values}</dl>${hints}`;
}

export function notesBlock(notes: Fact[]): Markup {
  return markup`${notes.map(({ label, value }) => markup`<p><strong>${label}.</strong> ${value}</p>`)}`;
}

export function tableBlock({ headings, rows }: TextTable): Markup {
  const head = headings.map((heading) => markup`<th>${heading}</th>`);
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  return markup`<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}

/** Figures in rows of `across`. A printed page never breaks inside a row. */
export function figuresBlock(figures: Figure[], across: number, height: number): Markup {
  const width = Math.floor(PAGE_WIDTH / across);
  const drawn = figures.map((figure) => {
    // ECharts escapes the text that it writes into SVG.
    const picture = new Markup(figureSvg(figure, { width, height, palette: LIGHT }));
    const caption = figure.note && markup`<figcaption>${figure.note}</figcaption>`;
    return markup`<figure aria-label="${figure.title}">${picture}${caption}</figure>\n`;
  });
  const rows = Array.from({ length: Math.ceil(drawn.length / across) }, (_, row) =>
    drawn.slice(row * across, (row + 1) * across),
  );
  return markup`${rows.map((row) => markup`<div class="figures across-${String(across)}">${row}</div>`)}`;
}
