# Input past a limit is refused by name, in a small heap and a short time.
export NODE_OPTIONS=--max-old-space-size=512 LIMIT=40
refused() { apply "$1"; said "$2"; }
numbers="variables: { k: [$(seq -s, 1000)] }"
doubling() { for n in {1..40}; do sed "s/N/$n/g; s/M/$((n - 1))/g" <<<"$1"; done; }

truncate -s 257M size.json; refused size.json 'limit of 256 MiB'; rm size.json
node -e 'console.log(`{"resources": [${"{},".repeat(5e6)}{}]}`)' >values.json; refused values.json 'limit of 10,000,000'
node -e 'console.log(`resources: [${"a,".repeat(5e6)}]`)' >values.yaml; refused values.yaml 'limit of 5,000,000'
node -e 'console.log(`{"edges": [], "resources": [${"{},".repeat(2e5)}{}]}`)' >resources.json; refused resources.json 'limit of 200,000'
node -e 'console.log("resources: " + "[".repeat(1e6))' >nesting.yaml; refused nesting.yaml 'limit of 64'
{ echo 'x-0: &a0 [x]'; doubling 'x-N: &aN [*aM, *aM]'; } >aliases.yaml; refused aliases.yaml 'limit of 256 MiB'
cat >loops.yaml <<YAML
$numbers
resources: [{ type: notify, title: x, for_each: { a: "\${{ k }}", b: "\${{ k }}", c: "\${{ k }}" } }]
YAML
refused loops.yaml 'limit of 200,000'
# Each level holds a loop that is within the limit by itself.
{
  printf '%s\n' "$numbers" 'resources: [{ type: d40, title: x }]' 'defines:' '  d0: {}'
  doubling "  dN: { resources: [{ type: dM, title: x, for_each: { a: '\${{ k }}', b: [$(seq -s, 150)] } }] }"
} >defines.yaml
refused defines.yaml 'limit of 200,000'
for n in {0..70}; do echo "include: $((n + 1)).yaml" >"$n.yaml"; done; refused 0.yaml 'limit of 64'
for n in 1 2; do { echo 'resources: []'; yes '' | head -n 3000000; } >part$n.yaml; done
echo 'include: [part1.yaml, part2.yaml]' >includes.yaml; refused includes.yaml 'limit of 5,000,000'
