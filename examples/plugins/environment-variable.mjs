// agent apply site.yaml --plugin environment-variable.mjs
import { defineProvider } from 'catalog-agent';

const linesOf = (file, host) => host.readFile(file)?.match(/[^\n]*\n|[^\n]+/g) ?? [];
const sets = (line, name) => line.startsWith(`${name}=`);

export default defineProvider({
  type: 'environment_variable',
  summary: 'A variable that every login gets.',
  parameters: {
    name: { type: /^[A-Za-z_]\w*$/, doc: 'Its name; by default the title.' },
    file: { type: 'path', default: '/etc/environment', doc: 'The file to keep it in.' },
  },
  properties: {
    value: { type: /^[^"#\n]*$/, required: true, doc: 'Its value.' },
  },

  files: ({ file }) => [file],

  get({ name, file }, host) {
    const line = linesOf(file, host).findLast((each) => sets(each, name));
    return (
      line && {
        value: line
          .slice(name.length + 1)
          .trim()
          .replace(/^"(.*)"$/, '$1'),
      }
    );
  },

  set({ name, file, value }, host) {
    const others = linesOf(file, host).filter((line) => !sets(line, name));
    return [{ write: file, content: `${others.join('').replace(/[^\n]$/, '$&\n')}${name}="${value}"\n` }];
  },

  remove({ name, file }, host) {
    const others = linesOf(file, host).filter((line) => !sets(line, name));
    return [{ write: file, content: others.join('') }];
  },
});
