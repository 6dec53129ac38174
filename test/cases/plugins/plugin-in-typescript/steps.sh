# Where Node strips types, a plug-in may be TypeScript. Elsewhere each such run is refused, and says which Node it needs.
strips=$(${TOOL%% *} -p 'Boolean(process.features.typescript)')
echo '- { type: crew, title: /srv/crew, parameters: { members: [ada, bob] } }' | catalog site.yaml
# try PLUGIN STATUS TEXT: what a run must give where Node strips types.
try() {
  local status=$2 text=$3
  [[ $strips == true ]] || { status=1 && text='is TypeScript, which needs Node 22.18'; }
  if [[ $(apply site.yaml --plugin "$1") == *"exit $status" ]] && grep -qF -- "$text" "$LOG" && ! grep -q Warning "$LOG"; then echo "$1: as it should"; else log; fi
}
echo "export const words = (text: string): string[] => text.trim().split(' ');" >/srv/words.ts
cat >/srv/crew.ts <<'END'
import { defineProvider } from 'catalog-agent';
import { words } from './words.ts';
interface Unused { name: string }
export default defineProvider({
  type: 'crew', summary: 'A crew.',
  properties: { members: { type: 'word', list: true, unordered: true, doc: 'Its members.' } },
  get: ({ name }, host) => ({ members: words(host.readFile(name)!) }),
  set: ({ name, members }) => [{ write: name, content: members!.join(' ') }],
});
END
try /srv/crew.ts 4 'at /srv/words.ts:1'
echo 'bob ada' >/srv/crew
try /srv/crew.ts 0 '0 changed'
echo "export { default } from './crew.ts';" >/srv/outer.mjs
echo 'bob eve' >/srv/crew
try /srv/outer.mjs 2 'members'
printf '%s\n' 'type A = string;' '' 'export default unknown as A;' >/srv/thrown.mts
try /srv/thrown.mts 1 '/srv/thrown.mts:3:'
printf '%s\n' 'type A = string;' 'enum B { C }' >/srv/enum.ts
try /srv/enum.ts 1 '/srv/enum.ts:2:'
chmod o+w /srv/words.ts
try /srv/crew.ts 1 'will not run /srv/words.ts as root'
