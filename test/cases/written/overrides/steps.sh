# --vars overrides the catalog and --var overrides both. Neither is interpolated, and validate names each bad file.
printf '%s\n' 'variables: { who: catalog, where: /srv/a, names: [x] }' 'resources:' \
  '- { type: file, title: "${{ where }}-${{ n }}", for_each: { n: "${{ names }}" }, parameters: { content: "${{ who }}" } }' >site.yaml
printf '%s\n' 'who: file' 'where: /srv/b' >vars.yaml
apply site.yaml --vars vars.yaml --var 'who=${{ flag }}' --var 'names=[1, 02]'; tree /srv
$TOOL apply - --noop <site.yaml | head -n 1
sed 's/{{ who }}/{{ woh }}/' site.yaml >typo.yaml
$TOOL validate typo.yaml site.yaml missing.yaml 2>&1; echo "exit $?"
