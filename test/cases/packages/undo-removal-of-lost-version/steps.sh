# An undo that can bring a package back only at another version does so, and is no success.
deb demo 1.0; publish; apt-get install -qq -y demo >/dev/null 2>&1
echo '- { type: package, title: demo, parameters: { ensure: absent } }' | catalog site.yaml
apply site.yaml
rm /srv/repo/*.deb; deb demo 2.0; publish
undo; said 'no repository has demo 1.0'; installed demo
