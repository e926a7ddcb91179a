import { expect, test } from 'vitest';
import { Random } from '../../src/shared/random';
import { fitSurface } from '../../src/solver/surrogate/fit';
import { valueAt } from '../../src/solver/surrogate/surface';
import { layeredField } from '../../src/solver/uncertainty/field';
import { LayeredModel } from '../../src/solver/uncertainty/layered';
import { exactReading } from '../../src/solver/uncertainty/reading';
import { StatedError } from '../../src/solver/uncertainty/stated';
import { derivatives, grid, sample, scatter } from '../surrogate/support';

test.each([1, 2, 3, 4])(
  'an error with every kind of part is corrected smoothly, in %d inputs',
  (dimension) => {
    const random = new Random(dimension);
    const points = grid(...Array(dimension).fill([0, 0.3, 0.7, 1]));
    const table = (phase) =>
      fitSurface(
        sample(points, (...x) => 2 + Math.sin(x.reduce((sum, value, i) => sum + value * (i + 1), phase))),
        { fit: 'spline' },
      ).surface;
    const parts = { relative: 0.1, absolute: 0.02, against: table(1), table: table(2), weight: table(3) };
    const stated = new StatedError('g', [...'xyzw'].slice(0, dimension), table(0), parts);
    const ranges = stated.inputs.map((_, i) => ({ min: 0, max: 1, length: i === 1 ? 0.5 : undefined }));
    const readings = scatter(random, 4, dimension).map((at) => ({
      ...exactReading({ coefficient: 0, at }),
      residual: random.normal(),
    }));
    const model = LayeredModel.prior([layeredField(stated, ranges)], [[0]]).assuming(readings);

    for (const surface of [model.surfaces[0], model.draw(random)[0]]) {
      // The weights come from the kernel, so only a surface with the kernel's own form passes through the readings.
      for (const { terms, residual } of readings)
        expect(valueAt(surface, terms[0].at) - valueAt(stated.nominal, terms[0].at)).toBeCloseTo(residual, 3);
      const [[point], step] = [scatter(random, 1, dimension), 1e-6];
      const exact = derivatives(surface, point);
      for (let i = 0, slot = 1 + dimension; i < dimension; i++) {
        const [up, down] = [step, -step].map((h) => derivatives(surface, point.with(i, point[i] + h), 1));
        const gap = (of, value) => Math.abs((up[of] - down[of]) / (2 * step) - value) / (1 + Math.abs(value));
        expect(gap(0, exact[1 + i])).toBeLessThan(1e-5);
        for (let j = 0; j <= i; j++) expect(gap(1 + j, exact[slot++])).toBeLessThan(1e-5);
      }
    }
  },
);
