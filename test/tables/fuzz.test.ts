import { expect, it } from 'vitest';

it.each(['text', 'xlsx', 'tecplot', 'datcom', 'daveml', 'jsbsim', 'matlab', 'c81'])(
  'damaged %s files give a table or a clear error',
  async (format) => {
    const { fuzz } = await import(`../fuzz/table-${format}.ts`);
    await expect(fuzz(300, 1)).resolves.toBeUndefined();
  },
);
