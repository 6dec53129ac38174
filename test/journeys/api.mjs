// Usage: api.mjs CATALOG OPTIONS_JSON [PLUGIN...]
// Applies a catalog through the API, and prints its events and its report. The variables come on stdin.
import { readFileSync } from 'node:fs';
import { apply } from 'catalog-agent';

const [catalog, options, ...plugins] = process.argv.slice(2);
const providers = await Promise.all(plugins.map(async (plugin) => (await import(plugin)).default));
const variables = JSON.parse(readFileSync(0, 'utf8'));
const onEvent = (event) => console.log(JSON.stringify(event));
const report = await apply(catalog, { ...JSON.parse(options), providers, variables, showDiff: true, onEvent });
console.log(JSON.stringify(report));
