import { writeCsv } from '../../shared/csv';
import type { Figure } from '../../shared/figures/chart/figure';
import { drawFigure, type View } from '../../shared/figures/chart/option';
import { figureRows } from '../../shared/figures/chart/rows';
import { figureSvg } from '../../shared/figures/chart/svg';
import { encodeFile, saveFile } from '../api/files';
import { init } from './engine';

type ExportFormat = 'png' | 'svg' | 'csv';

const PNG_PIXEL_RATIO = 2;

function png(figure: Figure, view: View): Promise<Blob> {
  const canvas = document.createElement('canvas');
  const chart = init(canvas, null, {
    width: view.width,
    height: view.height,
    devicePixelRatio: PNG_PIXEL_RATIO,
  });
  chart.setOption(drawFigure(figure, { ...view, standalone: true }).option);
  return new Promise<Blob>((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture could not be made.')))),
  ).finally(() => chart.dispose());
}

export async function exportFigure(figure: Figure, view: View, format: ExportFormat): Promise<void> {
  const content =
    format === 'png'
      ? await png(figure, view)
      : new Blob([format === 'svg' ? figureSvg(figure, view) : writeCsv(figureRows(figure))]);
  const name =
    figure.title
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-')
      .slice(0, 60) ?? 'chart';
  await saveFile(await encodeFile(`${name}.${format}`, content));
}
