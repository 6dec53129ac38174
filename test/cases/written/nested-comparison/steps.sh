# A comparison is refused wherever it stands in a condition or a collector.
for when in '{n: {not: "> 5"}}' '{n: ["> 5"]}' '{n: "> -1"}' '{n: "=~ /7/"}'; do
  catalog one.yaml <<<"- {type: file, title: /srv/w, when: $when, parameters: {content: x}}"
  apply one.yaml --var n=7 --noop
done
catalog two.yaml <<'E'
- {type: user, title: ada, virtual: true, parameters: {uid: 2000}}
collect:
- {type: user, where: {uid: "> 1000"}}
E
apply two.yaml --noop
