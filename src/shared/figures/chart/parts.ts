import { CustomChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridSimpleComponent } from 'echarts/components';
import { use } from 'echarts/core';
import { LabelLayout } from 'echarts/features';

// Only what `drawFigure` uses. ECharts' tooltips, which are built as HTML from names, are left out.
use([LineChart, ScatterChart, CustomChart, GridSimpleComponent, LabelLayout]);
