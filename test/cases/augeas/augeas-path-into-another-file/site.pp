augeas { 'counted': changes => 'rm /files/etc/default/counted/X[count(../../guard/Y) = 0]' }
augeas { 'compared': context => '/files/etc/default/compared', changes => 'rm X[../../guard/Y = "2"]' }
augeas { 'sibling': changes => 'rm /files/etc/default/sibling[../guard/Y]/X' }
augeas { 'ancestor': changes => 'rm /files/etc/default/ancestor/X[ancestor::default/guard/Y]' }
augeas { 'onward': changes => 'set /files/etc/default/guard/Y[1]/../../onward/X 8' }
augeas { 'variable': changes => ['defvar guard /files/etc/default/guard', 'rm $guard/../variable/X'] }
augeas { 'each': changes => 'setm /files/etc/default/guard ../each/X 9' }
augeas { 'guarded':
  changes => 'rm /files/etc/default/guarded/X',
  onlyif  => 'match /files/etc/default/guarded[../guard/Y] size == 0',
}
augeas { 'union': changes => "rm '/files/etc/default/guard/X | /files/etc/default/union/X'" }
augeas { 'relative': context => 'etc/default/relative', changes => 'set X 9' }
augeas { 'descended': changes => 'rm /files/etc/default/guard//Y/../../descended/X' }
augeas { 'kept': changes => 'rm /files/etc/default/kept[count(../guard/descendant::Y/../../witness/X) = 0]/X' }
