# A catalog that would fill the heap is refused, whether its text or its loops are what is large.
seq 60000 | sed 's|.*|- { type: notify, title: n&, parameters: { message: m, loglevel: debug } }|' | catalog long.yaml
cat >loops.yaml <<YAML
variables: { numbers: [$(seq -s, 400)] }
resources:
  - { type: notify, title: "\${{ a }} \${{ b }}", for_each: { a: "\${{ numbers }}", b: "\${{ numbers }}" } }
YAML
for name in long loops; do NODE_OPTIONS=--max-old-space-size=64 apply $name.yaml; said "$name.yaml: it is too large for the memory"; done
NODE_OPTIONS=--max-old-space-size=256 apply long.yaml --noop
