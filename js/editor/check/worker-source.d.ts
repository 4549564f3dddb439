/** What scripts/bundle.mjs writes to dist/worker-source.js: worker.js with all that it requires, as text. */
declare const source: string;

export = source;
