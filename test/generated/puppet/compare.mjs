// Applies a scenario's first catalog with Puppet and with the agent, and compares what they leave.
import { spawnSync } from 'node:child_process';
import { diffLines } from 'diff';
import { catalogText, setupLines, withoutLooseEnds } from '../scenario.mjs';
import { runCase } from '../trial.mjs';
import { withoutDifferences } from './differences.mjs';

export const hasPuppet = () => spawnSync('sh', ['-c', 'command -v puppet']).status === 0;

function literal(value) {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (value.__ptype) return `Sensitive(${literal(value.__pvalue)})`;
  return typeof value === 'string' ? `'${value.replace(/['\\]/g, '\\$&')}'` : String(value);
}

export function manifestOf(resources) {
  const declaration = ({ type, title, parameters }) => {
    // The edits cannot all unwrap a secret, and it makes no difference to the end state.
    const assignments = Object.entries(parameters).map(
      ([name, value]) => `${name} => ${literal(value.__pvalue ?? value)}`,
    );
    return `${type} { ${literal(title)}: ${assignments.join(', ')} }\n`;
  };
  return withoutLooseEnds(resources).map(declaration).join('');
}

/** Puppet's end states are kept, since shrinking often comes back to one catalog. */
const recorded = new Map();

export async function compareWithPuppet(given, agent) {
  const { host, resources, applied } = withoutDifferences(
    given.host,
    given.rounds[0].resources.filter(({ parameters }) => !parameters.noop && !parameters.schedule),
  );
  const outcome = (name) => [['Puppet', 'outcome', name], ...applied.map((rule) => ['Puppet', 'left out for', rule])];
  if (resources.length === 0) return { findings: [], reached: outcome('nothing to compare') };
  // The case must not depend on this machine's own hosts.
  const steps = [
    "echo '127.0.0.1 localhost' >/etc/hosts",
    ...setupLines({ host, rounds: [{ resources }] }),
    'settle site.json',
    'end_state',
    '',
  ].join('\n');
  const files = { 'steps.sh': steps, 'site.json': catalogText(resources), 'site.pp': manifestOf(resources) };
  const key = JSON.stringify(files);
  if (!recorded.has(key)) recorded.set(key, (await runCase(files, 'puppet')).stdout);
  const expected = recorded.get(key);
  // Where Puppet gives up there is no end state to match.
  if (!expected.startsWith('site.json: settled')) return { findings: [], reached: outcome('Puppet failed') };

  const { stdout, stderr } = await runCase(files, agent);
  const changes = diffLines(expected, stdout).filter(({ added, removed }) => added || removed);
  const [failure] = /(?<=^Error: ).*/m.exec(stderr) ?? [];
  const detail = changes
    .map(({ added, value }) => value.trimEnd().replace(/^/gm, added ? 'agent:  ' : 'Puppet: '))
    .join('\n');
  const subject =
    failure?.replace(/^\S+: |\[.*?\]|\/[^\s:']*/g, '') ?? /^\/(srv|home|etc)|^\w+/.exec(changes[0]?.value ?? '')?.[0];
  return {
    findings: changes.length > 0 ? [{ kind: `unlike Puppet, ${subject}`, detail }] : [],
    reached: outcome('compared'),
    filesFor: (summary) => ({ ...files, 'steps.sh': `# ${summary}\n${steps}`, 'expected.txt': expected }),
  };
}
