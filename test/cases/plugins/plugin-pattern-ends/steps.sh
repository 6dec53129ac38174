# A plug-in's pattern that backtracks without end refuses the catalog, and names the resource.
cat >/srv/motto.mjs <<'JS'
export default {
  type: 'motto', summary: 'A motto.', get: () => ({}), set: () => [],
  properties: { text: { type: /^(\w+\s*)+$/, doc: 'Its words.' } },
};
JS
catalog site.yaml <<<"- { type: motto, title: long, parameters: { text: '$(printf 'a%.0s' {1..80})!' } }"
apply site.yaml --plugin /srv/motto.mjs
said 'site.yaml:2: Motto[long]: the pattern'
