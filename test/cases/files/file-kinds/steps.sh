# expected.txt was recorded from Puppet 7.23.
# Links at either end, several sources, and the less common parameters.
mkdir -p /srv/{t,one,two}; cd /srv || exit
echo origin >origin; chown bin:bin origin; chmod 640 origin; ln -s origin link; echo old | tee t/{file-to-dir,file-to-link,owners} >target
echo one | tee one/both >one/a; echo two | tee two/both >two/b
ln -s /tmp t/link-to-dir; ln -s /etc t/kept-link; ln -s ../target t/followed; cd "$OLDPWD" || exit
apply site.json; tree /srv/t; show /srv/target
apply site.json
