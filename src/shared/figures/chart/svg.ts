import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { Figure } from './figure';
import { drawFigure, type View } from './option';
import './parts';

use([SVGRenderer]);

/** A figure as an SVG document, with its title and legend. It needs no DOM. */
export function figureSvg(figure: Figure, view: View): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: view.width, height: view.height });
  try {
    chart.setOption(drawFigure(figure, { ...view, standalone: true }).option);
    return chart.renderToSVGString();
  } finally {
    chart.dispose();
  }
}
