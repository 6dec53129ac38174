# A catalog that would fill the heap is refused, whether its text or its loops are what is large.
seq 60000 | sed 's|.*|- { type: notify, title: n&, parameters: { message: m, loglevel: debug } }|' | catalog long.yaml
cat >loops.yaml <<YAML
variables: { numbers: [$(seq -s, 400)] }
resources:
  - { type: notify, title: "\${{ a }} \${{ b }}", for_each: { a: "\${{ numbers }}", b: "\${{ numbers }}" } }
YAML
for name in long loops; do NODE_OPTIONS=--max-old-space-size=64 apply $name.yaml; said "$name.yaml: it is too large for the memory"; done
NODE_OPTIONS=--max-old-space-size=256 apply long.yaml --noop
# What fits is applied to its end, even if there is no room left to find the line of a failure.
{ echo '- { type: exec, title: /bin/false }'; sed -n 2,30000p long.yaml; echo '- { type: file, title: /srv/last, parameters: { content: x } }'; } | catalog failing.yaml
NODE_OPTIONS=--max-old-space-size=84 apply failing.yaml; said 'Exec[/bin/false]'; ls /srv
{ printf '%s\n' '- type: file' '  title: /srv/table' '  parameters:' '    mode: !!str 0644' '    content: |'; yes '      1,2,3,4,5,6,7,8' | head -n 100000; } | catalog text.yaml
echo '  - { type: notify, title: "${{ a }}", when: "${{ a == b }}", for_each: { a: "${{ numbers }}", b: "${{ numbers }}" } }' | cat <(head -n 2 loops.yaml) - >sparse.yaml
for name in text sparse; do NODE_OPTIONS=--max-old-space-size=160 apply $name.yaml --noop; done
