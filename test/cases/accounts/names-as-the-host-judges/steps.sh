# On any release, a dry run and the real run agree about each name of a new user or group.
for each in 'user a@b' 'user a b' 'user Ann.B$' "user $(printf 'u%.0s' {1..33})" 'group g+h' 'group Staff.X' "group $(printf 'g%.0s' {1..33})"; do
  catalog site.yaml <<<"- {type: ${each%% *}, title: '${each#* }', parameters: {ensure: present}}"
  dry=$(apply site.yaml --noop) real=$(apply site.yaml)
  [[ ${dry##* } == "${real##* }" ]] || echo "$each: dry run ${dry##* }, real run ${real##* }"
done
account 'Ann.B$' | cut -d: -f1 | head -1
