/** What scripts/build/portable.mjs writes to dist/portable-wasm.js: the WebAssembly module, in base64. */
declare const base64: string;

export = base64;
