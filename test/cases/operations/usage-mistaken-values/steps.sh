# Values that cannot have been meant are refused, and a state directory that cannot be made hangs nothing.
catalog site.yaml <<<'- { type: notify, title: hello }'
apply site.yaml --noop --report site.yaml; head -1 site.yaml
apply site.yaml --skip-tags 'db web'
LIMIT=20 apply site.yaml --state-dir /proc/none
for when in '{ stage: { ne: prod } }' '{ stage: "dev|test" }' '{ stage: "!prod" }'; do
  catalog when.yaml <<<"- { type: notify, title: hello, when: $when }"
  apply when.yaml --var stage=dev
done
