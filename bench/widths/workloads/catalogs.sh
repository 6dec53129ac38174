# The language of written catalogs, and the graph.
# shellcheck shell=bash disable=SC2016,SC2046,SC2086
WORKLOADS+=(templates:200 template_loop:1000 template_lookup:200 defines:500 loops:1000 includes:50 collectors:100
  collector_edges:300 collector_each:300 chain:2000 chain_failed:2000 fan_in:300 yaml_json:200 people:20 secrets:50)

w_templates() {
  { echo 'sites:'; each '  - { name: s@, port: @, peers: [a, b, c, d] }'; } >data.yaml
  { each 'option@ {{ site.name | upcase }}:{{ site.port }}' 20; echo '{% for peer in site.peers %}{% include "peer.liquid" %}{% endfor %}'; } >site.liquid
  echo 'peer {{ peer }}' >peer.liquid
  cat >site.yaml <<'END'
data: [data.yaml]
resources:
  - { type: file, title: "/srv/${{ site.name }}", for_each: { site: "${{ sites }}" }, parameters: { content: '${{ "site.liquid" | render }}' } }
END
  three; check files "$(files /srv)" "$N"
}

w_template_loop() {
  { echo 'nodes:'; each '  - { name: n@, ip: @ip }'; } >data.yaml
  printf '%s\n' '{% assign sorted = nodes | sort: "name" %}{% for node in sorted -%}' '{{ node.name }} IN A {{ node.ip }}' '{% endfor -%}' >zone.liquid
  cat >site.yaml <<'END'
data: [data.yaml]
resources:
  - { type: file, title: /srv/zone, parameters: { content: '${{ "zone.liquid" | render }}' } }
END
  three; check lines "$(wc -l </srv/zone)" "$N"
}

# Each of N resources looks its own entry up in a list of N, so the catalog itself asks for N times N comparisons.
w_template_lookup() {
  { echo 'people:'; each '  - { name: p@, team: t@ }'; } >data.yaml
  cat >site.yaml <<'END'
data: [data.yaml]
resources:
  - type: file
    title: /srv/${{ person.name }}
    for_each: { person: "${{ people }}" }
    parameters: { content: '${{ people | where: "team", person.team | map: "name" | join: "," }}' }
END
  measure validate 0 $AGENT validate site.yaml
}

w_defines() {
  { cat <<'END'
defines:
  leaf:
    resources: [{ type: file, title: "${{ title }}", parameters: { content: "${{ title }}" } }]
  app:
    resources:
      - { type: file, title: "/srv/${{ title }}", parameters: { ensure: directory } }
      - { type: leaf, title: ["/srv/${{ title }}/a", "/srv/${{ title }}/b"] }
resources:
END
    each '  - { type: app, title: a@ }'; } >site.yaml
  three; check files "$(files /srv)" $((2 * N))
}

w_loops() {
  { echo 'variables:'; echo '  clients:'; each '    c@: [shop, blog]'; cat <<'END'
resources:
  - type: file
    title: /srv/${{ client.key }}-${{ app }}
    for_each: { client: "${{ clients }}", app: "${{ client.value }}" }
    when: { app: { not: blog } }
    parameters: { content: "${{ clients[client.key] | join: ',' }}" }
END
  } >site.yaml
  three; check files "$(files /srv)" "$N"
}

w_includes() {
  mkdir parts
  each 'printf "variables: { v@: x }\nresources: [{ type: file, title: /srv/f@, parameters: { content: \"\${{ v@ }}\" } }]\n" >parts/p@.yaml' | sh
  echo 'include: parts/*.yaml' >site.yaml
  three; check files "$(files /srv)" "$N"
}

# N collectors, each of which picks 5 of 5 N virtual resources.
w_collectors() {
  { echo 'resources:'
    each '  - { type: file, title: [/srv/a@, /srv/b@, /srv/c@, /srv/d@, /srv/e@], virtual: true, parameters: { content: x, tag: t@ } }'
    echo 'collect:'; each '  - { type: file, where: { tag: t@ }, set: { mode: "0600" } }'; } >site.yaml
  three; check files "$(files /srv -perm 600)" $((5 * N))
}

# Each of N resources requires a collector that matches N others.
w_collector_edges() {
  each '  - { type: file, title: /srv/a@, parameters: { content: x, tag: early } }
  - { type: file, title: /srv/b@, parameters: { content: x, require: { type: file, where: { tag: early } } } }' | resources
  three; check files "$(files /srv)" $((2 * N))
}

# Each of N resources requires a collector of its own, which matches one of N others.
w_collector_each() {
  each '  - { type: file, title: /srv/a@, parameters: { content: x, tag: t@ } }
  - { type: file, title: /srv/b@, parameters: { content: x, require: { type: file, where: { tag: t@ } } } }' | resources
  three; check files "$(files /srv)" $((2 * N))
}

w_chain() {
  { each '  - { type: file, title: /srv/f@, parameters: { content: x, require: "File[/srv/f@-]" } }' | tac
    echo '  - { type: file, title: /srv/f0, parameters: { content: x } }'; } | resources
  three; check files "$(files /srv)" $((N + 1))
}

w_chain_failed() {
  { each '  - { type: anchor, title: a@, parameters: { require: "Anchor[a@-]" } }'
    echo '  - { type: anchor, title: a0, parameters: { require: "Exec[/bin/false]" } }'; echo '  - { type: exec, title: /bin/false }'; } | resources
  apply first 4
}

# One container of N files notifies another of N commands, which wait for a refresh and find nothing to do.
w_fan_in() {
  { echo 'defines:'; echo '  configs:'; echo '    resources:'
    each '      - { type: file, title: /srv/f@, parameters: { content: x } }'
    echo '  reloads:'; echo '    resources:'
    each '      - { type: exec, title: e@, parameters: { command: /bin/true, refreshonly: true, creates: /srv } }'
    echo 'resources: [{ type: configs, title: all, parameters: { notify: "Reloads[all]" } }, { type: reloads, title: all }]'; } >site.yaml
  three; check files "$(files /srv)" "$N"
  measure graph 0 $AGENT graph site.yaml
}

# The same catalog in two spellings.
w_yaml_json() {
  each '  - { type: file, title: /srv/f@, parameters: { content: x, owner: root, group: root, mode: "0644" } }' | resources
  $AGENT compile site.yaml >site.json
  apply first 2; apply 'unchanged, YAML' 0; $AGENT apply site.json >/dev/null
  measure 'unchanged, JSON' 0 $AGENT apply site.json --detailed-exitcodes
}

w_people() {
  { echo 'include: { library: person }'; echo 'resources:'
    each '  - { type: person, title: p@, parameters: { sudo: passwordless, keys: ["ssh-ed25519 KEY p@"] } }' | with_keys; } >site.yaml
  three; check rules "$(files /etc/sudoers.d -name '*person-p*')" "$N"
}

# N passwords from one encrypted file, each of which is hashed.
w_secrets() {
  age-keygen -o identity 2>/dev/null
  { echo 'passwords:'; each '  p@: correct-horse-@'; } | age -r "$(age-keygen -y identity)" >secrets.yaml.age
  { echo 'data: [secrets.yaml.age]'; echo 'resources:'
    each "  - { type: file, title: /srv/p@, parameters: { content: '\${{ passwords.p@ | password_hash: \"p@\" }}' } }"; } >site.yaml
  three --identity identity; check hashes "$(grep -lF '$6$' /srv/p* | wc -l)" "$N"
}
