/** What the input is: a file's bytes, its text, or a flattened moddle tree. */
export type Form = 'bytes' | 'text' | 'tree';

/** The JavaScript side of native/engine/src/api.rs. */
export interface Engine {
  name: 'native' | 'portable';
  call(operation: string, form: Form, input: string | Uint8Array, argument: string): { json: string, xml?: Uint8Array };
  /** Resolves to the reply's JSON. */
  checkAsync(form: Form, input: string | Uint8Array, options: string): Promise<string>;
}

/** The portable engine as WebAssembly in base64, and translated to plain JavaScript. */
export interface Builds {
  wasm(): string;
  plain(): () => Instance;
}

/** The exports of native/portable. */
export interface Instance {
  memory: { buffer: ArrayBuffer };
  reserve(part: number, length: number): number;
  run(): void;
  address(part: number): number;
  size(part: number): number;
}
