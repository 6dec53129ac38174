# Only a whole commit is applied, whatever has become of the checkout or of the branch.
git_site; motd_site one; commit_site; git -C /srv/site tag -am one v1; first=$(git -C /srv/site rev-parse --short HEAD)
motd_site two; commit_site; follow branch
home=$(echo /var/lib/catalog-agent/repos/v1/*)
echo edited >"$home/checkout/motd"; touch "$home"/git/{index,refs/fetched}.lock; follow 'hand edit and stale locks'
motd_site three; commit_site --amend; follow 'force push'
follow tag --ref v1; follow 'short id' --ref "$first"
git init -q /srv/site/vendor; git -C /srv/site/vendor commit -q --allow-empty -m vendor; commit_site 2>/dev/null
follow submodule; said 'vendor is a submodule'; rm -rf /srv/site/vendor
printf 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n' >/srv/site/motd; commit_site
follow LFS; said 'motd is kept in Git LFS'
echo 'resources: []' >/srv/outside.yaml; motd_site four; ln -sf ../../../../../../../srv/outside.yaml /srv/site/site.yaml; commit_site
follow link; said 'out of the repository'
apply ../site.yaml --repo /srv/site
