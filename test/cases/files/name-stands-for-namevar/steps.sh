# As in Puppet, `name` stands for the parameter that a title would, and a reference may use it.
mkdir /srv/spool; touch /srv/spool/old
catalog site.yaml <<'YAML'
- { type: exec, title: mark, parameters: { name: /bin/cp /srv/banner /srv/ran, require: "File[/srv/banner]" } }
- { type: file, title: banner, parameters: { name: /srv/banner, content: hello } }
- { type: concat_file, title: list, parameters: { name: /srv/list } }
- { type: concat_fragment, title: a, parameters: { target: /srv/list, content: a } }
- { type: tidy, title: spool, parameters: { name: /srv/spool, recurse: true } }
YAML
apply site.yaml; show /srv/{ran,list,spool/old}
catalog both.yaml <<<'- { type: file, title: x, parameters: { name: /srv/a, path: /srv/b, content: x } }'
apply both.yaml; said 'the two differ'
