import { Document, isMap, isScalar, visit } from 'yaml';

const LONGEST_FLOW = 72;

/** Study data as YAML laid out as a person would: lists and short entries on one line, sections apart. */
export function studyText(data: object): string {
  const document = new Document(data, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
    Map(_, map, ancestors) {
      const isEntry = ancestors.filter(isMap).length > 1;
      if (isEntry && JSON.stringify(map).length <= LONGEST_FLOW) map.flow = true;
    },
  });
  if (isMap(document.contents)) {
    for (const { key, value } of document.contents.items.slice(1)) {
      if (isScalar(key) && isMap(value)) key.spaceBefore = true;
    }
  }
  return document.toString({ lineWidth: 0 });
}
