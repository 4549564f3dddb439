/** What scripts/build/portable.mjs writes to dist/portable.js. */
declare function instantiate(): import('./engine.js').Instance;

export = instantiate;
