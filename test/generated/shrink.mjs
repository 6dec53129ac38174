// fast-check's own shrinking takes thousands of runs. Here a run takes seconds, so whole parts go first.

/** Without these a resource is about something else, and would show another fault. */
const ESSENTIAL = [
  'path',
  'setting',
  'value',
  'line',
  'user',
  'key',
  'type',
  'device',
  'fstype',
  'command',
  'target',
  'incl',
  'lens',
  'ip',
  ...['creates', 'unless', 'onlyif', 'refreshonly', 'provider', 'start', 'stop', 'status'],
];

function without(parameters, name) {
  const { [name]: _, ...rest } = parameters;
  return rest;
}

const inRound = (scenario, index, fields) => ({
  ...scenario,
  rounds: scenario.rounds.with(index, { ...scenario.rounds[index], ...fields }),
});
const lessOne = (list) => list.map((_, index) => list.toSpliced(index, 1));

/** Each lists the scenarios that lack one thing of a kind. */
const REDUCTIONS = [
  (scenario) => (scenario.rounds.length > 1 ? lessOne(scenario.rounds).map((rounds) => ({ ...scenario, rounds })) : []),
  (scenario) =>
    scenario.rounds.flatMap(({ killAt }, index) => (killAt ? inRound(scenario, index, { killAt: undefined }) : [])),
  (scenario) =>
    scenario.rounds.flatMap((round, index) =>
      lessOne(round.resources).map((resources) => inRound(scenario, index, { resources })),
    ),
  (scenario) =>
    scenario.rounds.flatMap((round, index) => lessOne(round.drift).map((drift) => inRound(scenario, index, { drift }))),
  (scenario) => lessOne(scenario.host).map((host) => ({ ...scenario, host })),
  (scenario) =>
    scenario.rounds.flatMap(({ resources }, index) =>
      resources.flatMap((resource, at) =>
        Object.keys(resource.parameters)
          .filter((name) => !ESSENTIAL.includes(name))
          .map((name) =>
            inRound(scenario, index, {
              resources: resources.with(at, { ...resource, parameters: without(resource.parameters, name) }),
            }),
          ),
      ),
    ),
];

/** A scenario from which no single thing of each kind could be taken, in one pass, without `stillFails` turning false. */
export async function shrink(scenario, stillFails) {
  let smallest = scenario;
  for (const reduce of REDUCTIONS) {
    // From the end, so that a removal leaves the places of those still to be tried as they are.
    for (let at = reduce(smallest).length - 1; at >= 0; at--) {
      const candidate = reduce(smallest)[at];
      if (candidate && (await stillFails(candidate))) smallest = candidate;
    }
  }
  return smallest;
}
