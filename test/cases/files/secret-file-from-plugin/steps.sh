# A file that a plug-in writes a secret into is private too.
cat >/run/token.mjs <<'JS'
import { defineProvider } from 'catalog-agent';
export default defineProvider({
  type: 'token',
  summary: 'A token in a file.',
  properties: { value: { type: 'text', secret: true, doc: 'The token.' } },
  get: ({ name }, host) => host.readFile(name) && { value: host.readFile(name) },
  set: ({ name, value }) => [{ write: name, content: value, ...(name.endsWith('shared') && { group: 'staff' }) }],
});
JS
catalog site.yaml <<<'- { type: token, title: [/srv/own, /srv/shared], parameters: { value: hunter2 } }'
apply site.yaml --plugin /run/token.mjs; show /srv/{own,shared}
