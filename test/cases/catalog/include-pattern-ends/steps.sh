# A pattern with many stars takes years over a long name that it does not match.
touch "$(printf 'a%.0s' {1..200})"
echo "include: '$(printf '*a%.0s' {1..20})*b'" >site.yaml
apply site.yaml
said 'takes longer than the limit'
