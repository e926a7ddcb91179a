const PREDEFINED = new Map([
  ['lt', '<'],
  ['gt', '>'],
  ['amp', '&'],
  ['quot', '"'],
  ['apos', "'"],
]);

/** Resolves character references and XML's own five entities. Any other entity stays as text. */
export function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:#(\d{1,7}|x[\da-fA-F]{1,6})|(\w{2,4}));/g,
    (whole, code?: string, name?: string) => {
      if (code === undefined) return PREDEFINED.get(name ?? '') ?? whole;
      const point = Number(`0${code}`);
      return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
    },
  );
}
