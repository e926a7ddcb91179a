import { SLOPED_KINDS } from '../../shared/study/aircraft';
import { templateTools } from './aircraft';
import { automatic, type FieldSpec, type StudyView } from './field';

/** The segments of a flight as a table. A key that does not apply to a segment's kind has no cell. */
export function segmentTable(view: StudyView) {
  const { pathOf, has, settled, plannedAt, coordinates } = templateTools(view);
  const ends: { key: string; label: string; unit?: string }[] = [
    { key: 'altitude', label: 'Altitude', unit: 'm' },
    ...coordinates,
    { key: 'speed', label: 'Speed', unit: 'm/s' },
    { key: 'mach', label: 'or Mach' },
    { key: 'heading', label: 'Heading', unit: '°' },
  ];
  const ways = [
    { key: 'duration', label: 'Time', unit: 's' },
    { key: 'throttle', label: 'Throttle' },
    { key: 'slope', label: 'Slope', unit: '°' },
    { key: 'drop', label: 'Drop', unit: 'kg' },
  ];
  const { phases = [], time = [] } = view.planned?.plan ?? {};
  const endOf = (i: number) =>
    phases.find(({ name }) => name === settled(`segments.${i}.name`))?.to ?? (i < 0 ? 0 : time.at(-1));
  // The cells are too narrow for more than the value, whose grey says that it is the plan's.
  const brief = (used: Parameters<typeof automatic>[0], empty: string) =>
    automatic(used, empty).replace('auto: ', '');

  const path = pathOf('segments');
  const rows = view.list(path).map((_, i) => {
    const at = [...path, i];
    const kind = String(view.get([...at, 'kind']));
    const end = endOf(i);
    const reached = end === undefined ? {} : plannedAt(time.findLastIndex((t) => t <= end));
    const empty: Record<string, string | undefined> = {
      duration: brief(end && end - (endOf(i - 1) ?? 0), 'free'),
      throttle:
        kind === 'glide' || !has('engine')
          ? undefined
          : brief(settled(`segments.${i}.throttle`), view.outline ? 'varies' : 'auto'),
      slope: SLOPED_KINDS.includes(kind) ? brief(settled(`segments.${i}.slope`), 'auto') : undefined,
      drop: '',
    };
    const cells = [
      ...ends.map(({ key, ...column }) => ({
        ...column,
        path: [...at, 'to', key],
        placeholder: brief(reached[key], key === 'altitude' && kind === 'cruise' ? 'level' : ''),
      })),
      ...ways.map(({ key, ...column }) => ({ ...column, path: [...at, key], placeholder: empty[key] })),
    ].map((cell): FieldSpec | undefined =>
      (cell.placeholder ?? view.get(cell.path)) === undefined ? undefined : { ...cell, keep: at.length },
    );
    const waypoints = view.list([...at, 'waypoints']).map((_, k) => {
      const path = [...at, 'waypoints', k];
      const fields = ends
        .slice(0, 3)
        .map(({ key, ...column }) => ({ ...column, path: [...path, key], keep: path.length }));
      return { name: `Segment ${i + 1}, waypoint ${k + 1}`, path, fields };
    });
    return { name: `Segment ${i + 1}`, path: at, kind, cells, waypoints };
  });
  return { path, ends, ways, rows };
}
