/**
 * One step of a fix, as plain JSON.
 *
 * A fix's edits are carried out in order, all or none. Those that change the model come first, then those
 * that only change the drawing. Nothing is laid out implicitly: what no edit names stays where it is.
 * A diagram without layout gets no geometry.
 *
 * A fix is stale, and must be refused, if an id that it names is missing, an id that it adds is taken, or
 * a `from` does not match. Later releases may add operations; refuse a fix with one that you do not know.
 */
export type Edit =
  | AddNode
  | ChangeType
  | AddFlow
  | Reconnect
  | RemoveFlow
  | RemoveCondition
  | RemoveDefault
  | SetDefault
  | MoveFlowBefore
  | SetCalledElement
  | RenameVariable
  | MakeInterrupting
  | MakeTerminating
  | AttachEvent
  | Enclose
  | RenameLink
  | Move
  | Resize
  | Route
  | PlaceLabel;

export interface Point {
  x: number;
  y: number;
}

export interface Bounds extends Point {
  width: number;
  height: number;
}

export type NodeType =
  | 'bpmn:ExclusiveGateway'
  | 'bpmn:ParallelGateway'
  | 'bpmn:InclusiveGateway'
  | 'bpmn:ComplexGateway'
  | 'bpmn:EventBasedGateway'
  | 'bpmn:StartEvent'
  | 'bpmn:IntermediateCatchEvent'
  | 'bpmn:IntermediateThrowEvent'
  | 'bpmn:EndEvent';

/** Adds a gateway or an event. An exclusive gateway shows its marker. */
export interface AddNode {
  op: 'addNode';
  id: string;
  type: NodeType;
  /** A flow node whose process or subprocess, lanes and plane the new node shares. */
  beside: string;
  name?: string;
  /** An empty definition of this type. Without one, an event is plain. */
  eventDefinition?: 'bpmn:TimerEventDefinition';
  bounds?: Bounds;
}

/**
 * Turns a gateway into another gateway, or an event into another event. Its id, name, documentation,
 * extensions, event definitions, flows, lanes and bounds stay. Attributes that the new type lacks go.
 * Only an exclusive gateway has `isMarkerVisible`, set to true.
 */
export interface ChangeType {
  op: 'changeType';
  id: string;
  from: NodeType;
  to: NodeType;
}

/** Adds a sequence flow to the scope of its ends, or a message flow to the collaboration of their pools. */
export interface AddFlow {
  op: 'addFlow';
  id: string;
  type: 'bpmn:SequenceFlow' | 'bpmn:MessageFlow';
  source: string;
  target: string;
  name?: string;
  waypoints?: Point[];
}

/**
 * Attaches one end of a sequence flow or message flow to another node. The flow keeps its name, condition
 * and waypoints. A sequence flow that is written in another scope than `to` moves into that scope.
 * If the flow was the default of its old source, it becomes the default of its new one.
 */
export interface Reconnect {
  op: 'reconnect';
  id: string;
  end: 'source' | 'target';
  /** `null` for a loose end. bpmn-js keeps such a flow in the moddle tree but does not draw it. */
  from: string | null;
  to: string;
}

/** Removes a sequence flow or message flow, drawn or not, with its associations and any `default` naming it. */
export interface RemoveFlow {
  op: 'removeFlow';
  id: string;
}

/** Removes a sequence flow's `conditionExpression`. */
export interface RemoveCondition {
  op: 'removeCondition';
  id: string;
}

/** Removes the `default` attribute of a gateway or activity. The flow stays. */
export interface RemoveDefault {
  op: 'removeDefault';
  id: string;
}

/** Makes a flow that leaves a gateway or activity its default. A condition on the flow stays. */
export interface SetDefault {
  op: 'setDefault';
  id: string;
  flow: string;
}

/** Puts a sequence flow right before another out of the same node: in the file, and in the node's `outgoing`. */
export interface MoveFlowBefore {
  op: 'moveFlowBefore';
  id: string;
  before: string;
}

/** Changes what a call activity calls: its `calledElement`, or the `processId` of its `zeebe:calledElement`. */
export interface SetCalledElement {
  op: 'setCalledElement';
  id: string;
  from: string;
  to: string;
}

/** Replaces the name of a variable in the condition, script and extensions of one element. */
export interface RenameVariable {
  op: 'renameVariable';
  id: string;
  from: string;
  to: string;
}

/** Makes a boundary event cancel its activity. */
export interface MakeInterrupting {
  op: 'makeInterrupting';
  id: string;
}

/** Turns a plain end event into a terminate end event. */
export interface MakeTerminating {
  op: 'makeTerminating';
  id: string;
}

/**
 * Turns an intermediate catch event, or a boundary event that has no host, into a boundary event of an
 * activity in its scope. It stays where it is drawn.
 */
export interface AttachEvent {
  op: 'attachEvent';
  id: string;
  host: string;
}

/**
 * Adds an expanded subprocess to the scope of the flow nodes and sequence flows `ids`, and moves them into
 * it. They keep their order and their bounds. In each lane, it takes the place of the first of them.
 */
export interface Enclose {
  op: 'enclose';
  id: string;
  /** The first is a flow node. */
  ids: string[];
  bounds?: Bounds;
}

/** Renames a link event: its link definition, its label or both, whichever reads `from`, blanks aside. */
export interface RenameLink {
  op: 'renameLink';
  id: string;
  from: string;
  to: string;
}

/**
 * Shifts the bounds or all waypoints of exactly these elements, and their labels. Children, boundary events
 * and flows do not follow by themselves.
 */
export interface Move {
  op: 'move';
  ids: string[];
  dx: number;
  dy: number;
}

/** Gives a pool, lane, subprocess or group new bounds. Its label and what it holds stay where they are. */
export interface Resize {
  op: 'resize';
  id: string;
  from: Bounds;
  to: Bounds;
}

/** Replaces the waypoints of a flow or association. Its label stays where it is. */
export interface Route {
  op: 'route';
  id: string;
  waypoints: Point[];
}

/** Sets the bounds of the label of an element that already has label bounds. */
export interface PlaceLabel {
  op: 'placeLabel';
  id: string;
  bounds: Bounds;
}
