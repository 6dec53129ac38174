import fc from 'fast-check';

const USUAL = ['[a]', '[b]', '[a] # again', 'x=1', 'x = 2', 'y=', 'y=1\n  more', '# x=4', '; note', '', ' '];
const ODD = ['\tz=3', '  # indented', ' [b]', 'junk', '=1', '[b] junk'];
const line = fc.oneof({ arbitrary: fc.constantFrom(...USUAL), weight: 6 }, fc.constantFrom(...ODD));

/** The text of a file of dnf's repositories, which may be one that dnf cannot read. */
export const anyRepoText = fc
  .tuple(fc.array(line), fc.constantFrom('\n', '\r\n'), fc.boolean())
  .map(([lines, ending, isEnded]) => ['[a]', ...lines].join(ending) + (isEnded ? ending : ''));
