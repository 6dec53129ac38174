# The last good commit is what the host last had, whatever the ref. A tag does not pass for a branch.
git_site; motd_site one; commit_site; follow branch --ref main
motd_site two; commit_site; git -C /srv/site tag v2; follow tag --ref v2
mv /srv/site /srv/away; follow 'back to the branch, with no server' --ref main; mv /srv/away /srv/site
motd_site unreviewed; commit_site; git -C /srv/site tag main; motd_site three; commit_site --amend
follow both --ref main; said 'give the full name'
follow 'full name' --ref refs/heads/main
