import { providers } from '../../providers/index.ts';
import { prepare } from '../../src/engine/prepare.ts';
import { Reporter } from '../../src/report/reporter.ts';
import { withFiles } from './scratch.ts';

/** Loads, validates and orders the first of `files`. It reads no host and changes nothing. */
export function load(files, options = {}) {
  return withFiles(files, (directory) => {
    const events = [];
    const prepared = prepare(
      `${directory}/${Object.keys(files)[0]}`,
      { providers, settings: {}, ...options },
      new Reporter([{ write: (event) => events.push(event) }]),
    );
    const relative = (value) => JSON.parse(JSON.stringify(value).replaceAll(`${directory}/`, ''));
    const resources = prepared?.graph.catalog.resources ?? [];
    return {
      ...prepared,
      directory,
      problems: relative(events),
      params: Object.fromEntries(
        resources.filter(({ container }) => !container).map(({ ref, params }) => [ref, params]),
      ),
      order: prepared?.graph.order.steps.filter(({ role }) => role === 'main').map(({ resource }) => resource.ref),
    };
  });
}

export const yaml = (text, options = {}) => load({ 'site.yaml': text }, options);
export const json = (value, options = {}) => load({ 'site.json': JSON.stringify(value) }, options);

/** Each problem as one line. */
export function said({ problems }) {
  return problems.map(({ location, message, hint }) =>
    [`${location?.file}:${location?.line}`, message, hint].filter(Boolean).join(' | '),
  );
}
