// npm run build [-- step...]
import { build } from './build/steps.mjs';

const steps = process.argv.slice(2);

await build(steps.length ? steps : undefined);
