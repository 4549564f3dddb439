/** What scripts/build/portable.mjs writes to dist/page/engine-plain.js. */
declare function instantiate(): import('./engine.js').Instance;

export = instantiate;
