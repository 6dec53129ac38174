// Times each pair of pairs.mjs on several scratch hosts, and prints the medians as Markdown. Arguments choose pairs by name.
import { median, onScratchHost, ratio, seconds, table, withRealDirectories } from '../timing.mjs';
import { PAIRS } from './pairs.mjs';

const HOSTS = Number(process.env.HOSTS ?? 3);
const chosen = process.argv.slice(2);

if (chosen[0] === '--inside') {
  console.log(JSON.stringify(await PAIRS[chosen[1]].measure()));
} else {
  const rows = (chosen.length > 0 ? chosen : Object.keys(PAIRS)).map((name) => {
    if (!PAIRS[name]) throw new Error(`the pairs are: ${Object.keys(PAIRS).join(', ')}`);
    console.error(name);
    const { work, against, goal, isOnDisk } = PAIRS[name];
    const hosts = withRealDirectories((makeDirectory) =>
      Array.from({ length: HOSTS }, () =>
        onScratchHost(isOnDisk ? makeDirectory() : '', 'bench/goals/run.mjs', '--inside', name),
      ),
    );
    const [ours, other] = [0, 1].map((side) => median(hosts.map((pair) => pair[side])));
    return [work, seconds(ours), against, seconds(other), ratio(ours, other), `${goal}×`];
  });
  table('Side by side, in seconds', ['Work', 'Seconds', 'Against', 'Seconds', 'Ratio', 'Goal'], rows);
}
