# A package that a later one needs, or whose version has changed since, is left alone. The others go.
deb bottom 1.0; deb lib 1.0 'Depends: bottom'; deb app 1.0 'Depends: lib'; deb tool 1.0; deb later 1.0 'Depends: lib'; publish
catalog site.yaml <<<'- { type: package, title: [app, tool] }'
apply site.yaml
deb tool 2.0; dpkg -i /srv/repo/{later_1.0,tool_2.0}.deb >/dev/null
undo; log ^Error | grep -o '[a-z]* is left alone.*'
installed app lib bottom tool later
