/** Seeded random numbers (SplitMix32), the same on every platform. */
export class Random {
  private state: number;

  /** Each `stream` of one seed is independent, so parallel work needs no shared generator. */
  constructor(seed: number, stream = 0) {
    this.state = mix(mix(seed | 0) ^ mix((stream + 0x632be5ab) | 0));
  }

  /** In [0, 1). */
  uniform(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return (mix(this.state) >>> 0) / 2 ** 32;
  }

  /** From 0 to `count - 1`. */
  index(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  shuffled<T>(items: readonly T[]): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.index(i + 1);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }
}

/** Random numbers by name: the same key always starts the same sequence, whatever was drawn before. */
export function keyedRandom(seed: number, stream: number): (key: string) => Random {
  return (key) => {
    let hash = mix(stream);
    for (let i = 0; i < key.length; i++) hash = mix(hash + key.charCodeAt(i));
    return new Random(seed, hash);
  };
}

function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}
