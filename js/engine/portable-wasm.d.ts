/** What scripts/build/portable.mjs writes to dist/page/engine-wasm.js: the WebAssembly module, in base64. */
declare const base64: string;

export = base64;
