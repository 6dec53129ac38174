Puppet::Type.type(:service).newparam(:note)
Puppet::Type.type(:service).provide(:noted, parent: :base) { confine true: true }
