# A value that YAML takes for syntax is refused with advice, and is not shown.
catalog site.yaml <<<'- { type: notify, title: hello }'
for value in '*Xy7zz' '!Xy7zz' '!a!Xy7zz' '&Xy7zz' '@Xy7zz' '%Xy7zz' '{Xy7zz' '|Xy7zz'; do
  echo "db: $value" >vars.yaml
  succeeds site.yaml --vars vars.yaml && echo accepted
  echo "$value: $(said Xy7zz), $(said quote)"
done
