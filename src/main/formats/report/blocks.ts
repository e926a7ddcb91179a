import type { Figure } from '../../../shared/figures/chart/figure';
import { LIGHT } from '../../../shared/figures/chart/palette';
import { figureSvg } from '../../../shared/figures/chart/svg';
import { listed, splitTable, type Fact, type Finding, type TextTable } from '../../../shared/figures/words';
import { Markup, markup } from './markup';

const PAGE_WIDTH = 860;
const TABLE_CHARACTERS = 135;

/** `warnings` are the numbers of those that undermine it. */
export function findingBlock({ text, detail, tone }: Finding, warnings: number[]): Markup {
  const doubt =
    warnings.length > 0 && `See warning${warnings.length > 1 ? 's' : ''} ${listed(warnings.map(String))}.`;
  const rest = [detail, doubt].filter(Boolean).join(' ');
  return markup`<div class="finding ${doubt && tone === 'good' ? 'warning' : tone}"><strong>${text}</strong>${rest && markup`<p>${rest}</p>`}</div>`;
}

export function factsBlock(facts: Fact[]): Markup {
  const values = facts.map(({ label, value }) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`);
  const hints = facts.map(({ label, hint }) => hint && hintBlock(`${label}: ${hint}`));
  return markup`<dl>${values}</dl>${hints}`;
}

export function notesBlock(notes: Fact[]): Markup {
  return markup`${notes.map(({ label, value }) => markup`<p><strong>${label}.</strong> ${value}</p>`)}`;
}

export const hintBlock = (text: string) => markup`<p class="hint">${text}</p>`;

/** A page cannot scroll, so a wide table goes on below itself. */
export function tableBlock(table: TextTable): Markup {
  return markup`${splitTable(table, TABLE_CHARACTERS).map(onePart)}`;
}

function onePart({ headings, rows }: TextTable): Markup {
  const head = headings.map((heading) => markup`<th>${heading}</th>`);
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  return markup`<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}

/** Figures in rows of `across`. A printed page never breaks inside a row. */
export function figuresBlock(figures: Figure[], across: number, leastHeight: number): Markup {
  const width = Math.floor(PAGE_WIDTH / across);
  const drawn = figures.map((figure) => {
    const height = Math.max(leastHeight, 71 + 13 * (figure.y.categories?.length ?? 0));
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
