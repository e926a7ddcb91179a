import { axisTitle, type Figure, type Layer } from './figure';

type Cell = string | number | undefined;

interface Row {
  series?: string;
  x?: number;
  y?: Cell;
  y2?: number;
  z?: number;
  value?: number;
  time?: number;
}

function rowsOf(layer: Layer, figure: Figure): Row[] {
  switch (layer.kind) {
    case 'line':
    case 'points':
      return layer.x.map((x, i) => ({
        x,
        [layer.secondAxis ? 'y2' : 'y']: layer.y[i],
        z: layer.z?.[i],
        value: layer.kind === 'line' ? layer.value : layer.values?.[i],
        time: figure.x.time ? undefined : layer.time?.[i],
      }));
    case 'band':
      return (['low', 'high'] as const).flatMap((side) =>
        layer.x.map((x, i) => ({ series: `${layer.name}, ${side}`, x, y: layer[side][i] })),
      );
    case 'map':
      return layer.values.map((value, i) => ({
        x: layer.x[Math.floor(i / layer.y.length)],
        y: layer.y[i % layer.y.length],
        value,
      }));
    case 'zone':
      return layer.x.map((x, i) => ({ x, y: layer.y[i] }));
    case 'bars':
      return layer.x.map((x, i) => ({ x, y: figure.y.categories?.[i] }));
    case 'level':
      return [{ y: layer.y }];
    case 'spans':
      return layer.spans.flatMap((span) =>
        (['from', 'to'] as const).map((end) => ({ series: `${layer.name}, ${end}`, x: span[end] })),
      );
  }
}

/** A figure's data in long form, under a header row. */
export function figureRows(figure: Figure): Cell[][] {
  const rows = figure.layers.flatMap((layer) =>
    rowsOf(layer, figure).map((row): Row => ({ series: layer.name, ...row })),
  );
  const titles: [keyof Row, string | undefined][] = [
    ['series', 'series'],
    ['time', 'time'],
    ...(['x', 'y', 'y2', 'z'] as const).map((side): [keyof Row, string | undefined] => {
      const axis = figure[side];
      return [side, axis && axisTitle(axis)];
    }),
    ['value', figure.colour?.label],
  ];
  const used = titles.filter(([key]) => rows.some((row) => row[key] !== undefined));
  return [used.map(([, title]) => title), ...rows.map((row) => used.map(([key]) => row[key]))];
}
