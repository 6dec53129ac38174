# Files that a power cut has emptied are mended, and the last good commit outlasts that with no server.
git_site; motd_site one; touch /srv/site/old; commit_site; follow first
home=$(echo /var/lib/catalog-agent/repos/v1/*); rm /srv/site/old
empty_object() { : >"$home/git/objects/$(git -C /srv/site rev-parse "$1" | sed 's,..,&/,')"; }
: >"$home/git/index"; motd_site two; commit_site; follow index; ls "$home/checkout"
: >"$home/git/refs/fetched"; motd_site three; commit_site; follow ref
empty_object HEAD:motd; rm "$home/checkout/motd"; follow 'object of a file'
empty_object HEAD~; : >"$home/git/HEAD"; rm "$home/checkout/motd" /srv/motd
mv /srv/site /srv/away; follow 'HEAD and an old commit, with no server'; mv /srv/away /srv/site
motd_site four; commit_site; follow 'server is back'
