/** What the input is: a file's bytes, its text, or a flattened moddle tree. */
export type Form = 'bytes' | 'text' | 'tree';

/** The JavaScript side of native/engine/src/api.rs. */
export interface Engine {
  name: 'native' | 'portable';
  call(operation: string, form: Form, input: string | Uint8Array, argument: string): { json: string, xml?: Uint8Array };
  /** As `call`, off the event loop. Resolves to the reply's JSON. The default operation is `check`. */
  checkAsync(form: Form, input: string | Uint8Array, argument: string, operation?: string): Promise<string>;
}

/** The exports of native/portable. */
export interface Instance {
  memory: { buffer: ArrayBuffer };
  reserve(part: number, length: number): number;
  run(): void;
  address(part: number): number;
  size(part: number): number;
}
