// A scenario is a host and the catalogs that are applied to it in turn. It is run by writing it out as a conformance case.
import fc from 'fast-check';
import { catalogOf, RESOURCES, referenceTo } from './catalogs.mjs';
import { oneIn, oneOf, upTo, weighted } from './choices.mjs';
import { driftOf, hostOf, packageStep, STEPS } from './hosts.mjs';
import { KEY_NAMES, PACKAGES, SERVED, WEB_CONTENT } from './names.mjs';
import { prerequisitesOf } from './prerequisites.mjs';

/** Most scenarios keep to a few subjects, so that their parts meet. The numbers are weights. */
const THEMES = [
  { steps: { files: 3, mounts: 2 }, resources: { files: 3, mounts: 2 } },
  { steps: { files: 6, mounts: 1 }, resources: { files: 4, edits: 4, others: 1 } },
  { steps: { accounts: 2, keys: 3 }, resources: { keys: 1 } },
  { steps: { accounts: 4, files: 1, mounts: 1, keys: 1 }, resources: { accounts: 6, files: 1, mounts: 1, keys: 1 } },
  { steps: { others: 3, files: 1 }, resources: { others: 3, edits: 1 } },
  {
    steps: { files: 3, mounts: 2, accounts: 2, keys: 2, others: 1 },
    resources: { files: 3, mounts: 2, accounts: 2, keys: 2, edits: 2, others: 2 },
  },
];

const mixOf = (weights, table) => weighted(...Object.entries(weights).map(([name, weight]) => [weight, table[name]]));

const RELATIONSHIPS = ['require', 'subscribe'];

const scenario = oneOf(THEMES).chain((theme) => {
  const step = mixOf(theme.steps, STEPS);
  const round = fc.record({
    drift: driftOf(step),
    killAt: oneIn(5, fc.integer({ min: 1, max: 12 })),
    // A later catalog is often the one before it, with some resources changed.
    keeps: fc.boolean(),
    isUnprepared: oneIn(6, fc.constant(true)),
    resources: catalogOf(mixOf(theme.resources, RESOURCES)),
  });
  return fc.record({ host: hostOf(step), packages: upTo(2, packageStep), rounds: upTo(3, round, 1) });
});

export function scenarioFor(seed) {
  const [{ host, packages, rounds: drawn }] = fc.sample(scenario, { seed, numRuns: 1, unbiased: true });
  const rounds = [];
  for (const { drift, killAt, keeps, isUnprepared, resources } of drawn) {
    const before = rounds.at(-1);
    const all = keeps && before ? [...before.resources, ...resources.slice(0, 2)] : resources;
    const declared = withoutCycles(new Map(all.map((each) => [referenceTo(each), each])));
    const preparation = prerequisitesOf(declared.filter(({ type }) => !isUnprepared || type === 'yumrepo'));
    if (!before) host.push(...preparation);
    rounds.push({ drift: before ? [...drift, ...preparation] : [], killAt, resources: declared });
  }
  const isPulled = seed % 5 === 2;
  const lastCommand = seed % 2 === 1 ? 'undo' : seed % 6 === 4 && !isPulled ? 'watch' : undefined;
  return { host: hasPackages(rounds) ? [...host, ...packages] : host, rounds, isPulled, lastCommand };
}

/** Each round's relationships follow an order of their own, so those of two rounds can close a cycle. */
function withoutCycles(byReference) {
  const kept = new Map();
  const leadsTo = (from, to) =>
    from === to || RELATIONSHIPS.some((name) => kept.has(from) && leadsTo(kept.get(from).parameters[name], to));
  for (const [reference, resource] of byReference)
    kept.set(
      reference,
      keepingRelationships(resource, (target) => !leadsTo(target, reference)),
    );
  return [...kept.values()];
}

function hasPackages(rounds) {
  return rounds.some(({ resources }) => resources.some(({ type }) => type === 'package'));
}

/** Without references to resources that are not there. */
export function withoutLooseEnds(resources) {
  const declared = new Set(resources.map(referenceTo));
  return resources.map((each) => keepingRelationships(each, (target) => declared.has(target)));
}

function keepingRelationships(resource, isKept) {
  const kept = Object.entries(resource.parameters).filter(
    ([name, value]) => !RELATIONSHIPS.includes(name) || isKept(value),
  );
  return { ...resource, parameters: Object.fromEntries(kept) };
}

export function catalogText(resources) {
  return `{ "resources": [\n${withoutLooseEnds(resources)
    .map((each) => `  ${JSON.stringify(each)}`)
    .join(',\n')}\n] }\n`;
}

export const quietly = (lines) =>
  lines.length > 0 ? ['{', ...lines.map((line) => `  ${line}`), '} >/dev/null 2>&1'] : [];

export function setupLines({ host, rounds }) {
  const repository = `for name in ${PACKAGES.join(' ')}; do deb $name 1.0; deb $name 2.0; done; publish`;
  const server = `serve; printf '${WEB_CONTENT.replace('\n', '\\n')}' >/run/www/f; touch -d 2020-01-01 /run/www/f`;
  const usesWeb = JSON.stringify(rounds).includes('http://');
  return [...(hasPackages(rounds) ? [repository] : []), ...(usesWeb ? [server] : []), ...quietly(host)];
}

/** The node keeps Puppet's files in /run, and needs no name that a catalog could purge from /etc/hosts. */
const PULL_SETUP = `small_site; pinned; settings server=127.0.0.1 certname=$NODE ssldir=/run/ssl vardir=/run/var; pull --noop >/dev/null; export PULLED_FROM=$SITE`;
/** The server's files are a copy of /srv, but for what it cannot serve or would follow back to the host. */
const SERVE_SOURCES = `rm -rf ${SERVED}; mkdir ${SERVED}; cp -a /srv ${SERVED}; find ${SERVED} \\( -type p -o -lname '/*' -o -xtype l \\) -delete`;

function withServedSources(resources) {
  const served = ({ source }) => (source?.startsWith('/srv') ? { source: SERVED + source } : {});
  return resources.map((each) => ({ ...each, parameters: { ...each.parameters, ...served(each.parameters) } }));
}

/** The case's files, by name. */
export function caseOf(given, summary) {
  const catalogs = given.rounds.map(({ resources }, index) => [
    `site${index + 1}.json`,
    catalogText(given.isPulled ? withServedSources(resources) : resources),
  ]);
  const usesKeys = /ssh(?!key|-ed25519|-dss|\/ssh_known)/.test(JSON.stringify(given));
  const steps = [
    `# ${summary}`,
    ...(usesKeys ? [KEY_NAMES.map((name) => `real_key ${name}`).join('; ')] : []),
    ...(given.isPulled ? [PULL_SETUP] : []),
    ...setupLines(given),
    ...given.rounds.flatMap(({ drift, killAt }, index) => [
      ...quietly(given.isPulled ? [...drift, SERVE_SOURCES] : drift),
      `${given.lastCommand ? `THEN=${given.lastCommand} ` : ''}judge site${index + 1}.json${killAt ? ` ${killAt}` : ''}`,
    ]),
  ];
  return {
    ...Object.fromEntries(catalogs),
    'steps.sh': `${steps.join('\n')}\n`,
    'expected.txt': catalogs.map(([name]) => `${name}: every rule holds\n`).join(''),
  };
}
