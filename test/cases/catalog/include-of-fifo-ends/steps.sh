# Nobody will ever write to the FIFO that a pattern happens to match.
mkdir conf.d; mkfifo conf.d/pipe.yaml
echo 'include: conf.d/*.yaml' >site.yaml
apply site.yaml
said 'not a regular file'
