import { runCase } from './trial.mjs';

/** Counts what the scenarios have exercised. An item is `[heading, group, name]`. */
export class Reach {
  headings = new Map();

  add(items) {
    for (const [heading, group, name] of items) {
      const groups = this.headings.get(heading) ?? this.headings.set(heading, new Map()).get(heading);
      const counts = groups.get(group) ?? groups.set(group, new Map()).get(group);
      counts.set(name, (counts.get(name) ?? 0) + 1);
    }
  }

  count(heading, group, name) {
    return this.headings.get(heading)?.get(group)?.get(name) ?? 0;
  }

  /** By type, the parameters that the agent documents and no scenario has had. */
  async missed(agent) {
    const { definitions } = JSON.parse((await runCase({ 'steps.sh': '$TOOL schema' }, agent)).stdout);
    const common = Object.keys(definitions.Anchor.properties);
    return Object.entries(definitions)
      .filter(([type]) => /^[A-Z]/.test(type))
      .map(([name, { properties }]) => {
        const type = name.toLowerCase();
        const hasEffect = (each) => !common.includes(each) && !/no effect/.test(properties[each].description);
        return [
          type,
          Object.keys(properties).filter((each) => hasEffect(each) && !this.count('Parameters', type, each)),
        ];
      });
  }

  async describe(agent) {
    const sorted = (map) => [...map].sort(([a], [b]) => a.localeCompare(b));
    const lines = sorted(this.headings).flatMap(([heading, groups]) => [
      heading,
      ...sorted(groups).map(
        ([group, counts]) =>
          `  ${group}: ${sorted(counts)
            .map((each) => each.join(' '))
            .join(', ')}`,
      ),
    ]);
    const missed = (await this.missed(agent)).filter(([, names]) => names.length > 0);
    return [
      ...lines,
      'Parameters not reached',
      ...missed.map(([type, names]) => `  ${type}: ${names.join(', ')}`),
    ].join('\n');
  }
}
