// The parts of bpmn-js that the module works with. They all come from the injector, so none is imported at run time.

import type { Bounds } from '../edits';

export type { default as Canvas } from 'diagram-js/lib/core/Canvas';
export type { default as CommandStack } from 'diagram-js/lib/command/CommandStack';
export type { default as EventBus } from 'diagram-js/lib/core/EventBus';
export type { default as Overlays } from 'diagram-js/lib/features/overlays/Overlays';

export interface Injector {
  get(name: string, required?: boolean): any;
}

/** A node of the moddle tree. Its properties depend on its type and on the extensions loaded. */
export type Moddle = Record<string, any>;

/** A shape, connection, label or root on the canvas. */
export interface Drawn extends Bounds, Record<string, any> {
  id: string;
  labels: Drawn[];
  incoming: Drawn[];
  outgoing: Drawn[];
}
