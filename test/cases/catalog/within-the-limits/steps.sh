# Input just within the limits works in 2 GiB, which is Node's heap on a host with 8 GiB of memory.
export NODE_OPTIONS=--max-old-space-size=2048 LIMIT=300
seq 100000 | sed 's|.*|- type: file\n  title: /srv/&\n  parameters: { content: "&", mode: 0644, owner: root }|' | catalog resources.yaml
cat >>resources.yaml <<YAML
- { type: file, title: "/srv/\${{ x }}-\${{ y }}", for_each: { x: [$(seq -s, 200)], y: [$(seq -s, 500)] } }
YAML
apply resources.yaml --noop --report report.json; said '200000 resources'
node -e 'console.log(`{"x-a": [${"{},".repeat(4_999_000)}{}], "resources": []}`)' >values.json; apply values.json
node -e 'console.log(`x-a: [${"a,".repeat(4_999_000)}a]\nresources: []`)' >values.yaml; apply values.yaml
