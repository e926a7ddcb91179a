import { use } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import '../../shared/figures/chart/parts';

use([CanvasRenderer]);

export { init, type EChartsType } from 'echarts/core';
