# To include a directory is refused with the pattern that was meant.
mkdir team; printf '%s\n' 'include: team' 'resources: []' >site.yaml
apply site.yaml; said 'team/*.yaml'
