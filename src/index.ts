// The package's exports. Each is a promise to keep, so there are few. api.md and plugins.md in docs/reference describe them.
export { apply } from './api/apply.ts';
export { confirm } from './api/confirm.ts';
export type { ApplyOptions } from './api/options.ts';
export type { RunEvent } from './report/events.ts';
export type { RunReport } from './report/run-report.ts';
export { defineProvider, type HostView, type Operation, type ProviderDefinition } from './sdk/simple/definition.ts';
