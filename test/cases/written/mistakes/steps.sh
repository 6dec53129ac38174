# A written catalog that was probably a mistake is refused whole.
try() {
  printf '%s\n' 'variables: { role: web, size: 3 }' 'resources:' '- { type: file, title: /srv/made, parameters: { ensure: file } }' "- $1" >site.yaml
  apply site.yaml
}
try '{ type: notify, title: a, when: "${{ role }} != web" }'
try '{ type: notify, title: a, when: "not ${{ role }}" }'
try '{ type: notify, title: a, when: { size: "> 5" } }'
try '{ type: concat, title: /srv/joined }'; said concat_file
try '{ type: "concat::fragment", title: part }'; said concat_fragment
try '{ type: file, title: /srv/other, parameters: { ensure: directroy } }'; said "did you mean 'directory'"
try '{ type: package, title: alpha, parameters: { ensure: false } }'
show /srv/made
