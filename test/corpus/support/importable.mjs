import { readFileSync } from 'node:fs';

import { BpmnModdle } from 'bpmn-moddle';

/** The files that bpmn-moddle imports without losing anything, read as bpmnlint reads them unless `packages` extend it. */
export async function* importable(files, packages = {}) {
  const moddle = new BpmnModdle(packages);

  for (const file of files) {
    const xml = readFileSync(file, 'utf8');
    const imported = await moddle.fromXML(xml).catch(() => undefined);

    if (imported?.warnings.length === 0) {
      yield { file, xml, definitions: imported.rootElement };
    }
  }
}
