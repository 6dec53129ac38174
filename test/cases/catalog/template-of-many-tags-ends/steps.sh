# Liquid would parse this for minutes before any limit on rendering came into play.
printf '{{1}}%.0s' {1..1000000} >huge.liquid
catalog site.yaml <<<"- { type: file, title: /srv/a, parameters: { content: '\${{ \"huge.liquid\" | render }}' } }"
apply site.yaml
said 'takes longer to read than the limit'
