# The commands that only look take manifests, with another host's facts, and so does the API.
without_facts
echo 'file { "/srv/${facts[role]}": content => "a" } ~> exec { "/bin/true": refreshonly => true }' >site.pp
echo 'role: till' >facts.yaml
$TOOL validate site.pp --facts facts.yaml
$TOOL compile site.pp --facts facts.yaml | jq -c '.resources[] | select(.type == "File") | [.title, .line]'
sed -i 's/${facts.role.}/${settings::certname}/' site.pp
$TOOL graph site.pp --certname shop | grep -qF 'File[/srv/shop]' && echo 'it is in the graph'
show /srv/{till,shop}
agent=${TOOL#* }
node -e 'require(process.argv[1]).apply("site.pp", { puppetSettings: { certname: "api" } }).then(({ status }) => console.log(status))' \
  "$(dirname "$(realpath "$agent")")/index.js"
show /srv/api
